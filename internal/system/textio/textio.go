// Package textio reads a text file however it was saved: plain or compressed, in
// UTF-8, UTF-16 or Windows-1252, with any line ends.
package textio

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// ReadFile returns a file's text as UTF-8 with LF line ends. It refuses a file of
// more than limit bytes, before or after decompression.
func ReadFile(path string, limit int64) (string, error) {
	text, _, err := ReadWithWarning(path, limit)
	return text, err
}

// ReadWithWarning is [ReadFile] for text that people will see. If the encoding had
// to be assumed, the warning names it and shows the first line that depends on it.
func ReadWithWarning(path string, limit int64) (text, warning string, err error) {
	data, err := ReadBytes(path, limit)
	if err != nil {
		return "", "", err
	}
	if text, err = Decode(data); err != nil {
		return "", "", fmt.Errorf("%s: %w", path, err)
	}
	if detect(data) == assumed {
		at := strings.IndexFunc(text, func(c rune) bool { return c >= utf8.RuneSelf })
		before := text[:max(at, 0)]
		line, _, _ := strings.Cut(text[strings.LastIndexByte(before, '\n')+1:], "\n")
		warning = fmt.Sprintf("%s is not UTF-8, so it was read as Windows-1252, in which line %d is `%.60s`; if that is garbled, save the file as UTF-8",
			path, 1+strings.Count(before, "\n"), strings.TrimSpace(line))
	}
	return text, warning, nil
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

// assumed stands in for every code page, since their bytes do not tell them apart.
var assumed encoding.Encoding = charmap.Windows1252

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
	return assumed
}
