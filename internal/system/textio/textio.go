// Package textio reads a text file however it was saved: gzipped or plain, in
// UTF-8, UTF-16 or Windows-1252, with any line ends.
package textio

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// ReadFile returns a file's text as UTF-8 with LF line ends. It refuses a file of
// more than limit bytes, before or after decompression.
func ReadFile(path string, limit int64) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	data, err := readBounded(file, limit)
	if err == nil {
		var text string
		if text, err = Decode(data); err == nil {
			return text, nil
		}
	}
	return "", fmt.Errorf("%s: %w", path, err)
}

func readBounded(file *os.File, limit int64) ([]byte, error) {
	tooLarge := fmt.Errorf("the file is larger than the limit of %d MiB", limit>>20)
	info, err := file.Stat()
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("this is a folder, not a file")
	case info.Size() > limit:
		return nil, tooLarge
	}
	buffered := bufio.NewReader(file)
	var source io.Reader = buffered
	if magic, _ := buffered.Peek(2); bytes.Equal(magic, []byte{0x1f, 0x8b}) {
		if source, err = gzip.NewReader(buffered); err != nil {
			return nil, fmt.Errorf("the gzip data is damaged or cut short: %w", err)
		}
	}
	// Chunks, unlike one growing buffer, never hold much more than the limit.
	var chunks [][]byte
	for total := int64(0); total <= limit; {
		chunk, err := io.ReadAll(io.LimitReader(source, 1<<20))
		if err != nil {
			return nil, fmt.Errorf("the file is damaged or cut short: %w", err)
		}
		if len(chunk) == 0 {
			return bytes.Join(chunks, nil), nil
		}
		chunks, total = append(chunks, chunk), total+int64(len(chunk))
	}
	return nil, tooLarge
}

// Decode turns a file's bytes into UTF-8 with LF line ends.
func Decode(data []byte) (string, error) {
	if source := detect(data); source != nil {
		var err error
		if data, err = source.NewDecoder().Bytes(data); err != nil {
			return "", err
		}
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return "", errors.New("this is not a text file in UTF-8, UTF-16 or Windows-1252")
	}
	text := strings.TrimSuffix(strings.TrimLeft(string(data), "\ufeff"), "\x1a") // DOS's end-of-file mark
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n"), nil
}

// detect returns the encoding of data, or nil for UTF-8.
func detect(data []byte) encoding.Encoding {
	switch {
	case len(data) < 2:
	case data[0] == 0xff && data[1] == 0xfe, data[0] != 0 && data[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case data[0] == 0xfe && data[1] == 0xff, data[0] == 0 && data[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	if utf8.Valid(data) {
		return nil
	}
	return charmap.Windows1252
}
