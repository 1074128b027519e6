package mat

import (
	"bytes"
	"cmp"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"strings"

	"golang.org/x/exp/constraints"

	"ialbench/internal/formats/model"
	"ialbench/internal/system/memory"
	"ialbench/internal/system/textio"
)

// A MAT-file of version 5, 6 or 7 is a header and then elements, each a type, a
// length and that many bytes. A variable is an element that holds further elements.
const (
	headerSize     = 128
	typeMatrix     = 14
	typeCompressed = 15
	saveAgain      = "load it in MATLAB or Octave, and write it again with save -v7"
)

var errDamaged = errors.New("the MAT-file is damaged or cut short")

// Recognise looks for the version, of 5 to 7 or of 7.3, and the byte order mark that end the header.
func Recognise[Text string | []byte](data Text) bool {
	if len(data) < headerSize {
		return false
	}
	mark := string(data[headerSize-4 : headerSize])
	return mark == "\x00\x01IM" || mark == "\x01\x00MI" || mark == "\x00\x02IM" || mark == "\x02\x00MI"
}

// A element's data is consumed from the front as its own elements are read.
type element struct {
	kind  uint32
	data  []byte
	order binary.ByteOrder
}

// variablesOf returns the variables of a file by name.
func variablesOf(text string) (map[string]array, error) {
	switch {
	case !Recognise(text):
		return nil, model.Unsupported("a .mat file that is not of version 5 to 7, such as version 4 or Octave's own formats; " + saveAgain)
	case strings.Contains(text[headerSize-4:headerSize], "\x02"):
		return nil, model.Unsupported("a MAT-file of version 7.3, which is HDF5; " + saveAgain)
	}
	file := element{data: []byte(text[headerSize:]), order: binary.LittleEndian}
	if text[headerSize-2] == 'M' {
		file.order = binary.BigEndian
	}
	variables, room := map[string]array{}, model.MaxBytes
	for len(file.data) > 0 {
		e, err := file.next()
		if err == nil && e.kind == typeCompressed {
			e, err = e.inflate(room)
			room -= len(e.data)
		}
		if err != nil {
			return nil, err
		}
		array, err := e.array()
		if err != nil {
			return nil, err
		}
		variables[array.name] = array
	}
	return variables, nil
}

// next takes the first of the elements that e holds.
func (e *element) next() (element, error) {
	const tag = 8
	if len(e.data) < tag {
		return element{}, errDamaged
	}
	kind, rest := e.order.Uint32(e.data), e.data[tag:]
	if length := kind >> 16; length > 0 { // up to four bytes share the tag's space
		small := element{kind & 0xffff, e.data[4 : 4+min(length, 4)], e.order}
		e.data = rest
		return small, nil
	}
	length := int64(e.order.Uint32(e.data[4:]))
	if length > int64(len(rest)) {
		return element{}, errDamaged
	}
	padded := length
	if kind != typeCompressed {
		padded = min((length+7)&^7, int64(len(rest)))
	}
	e.data = rest[padded:]
	return element{kind, rest[:length], e.order}, nil
}

func (e element) inflate(room int) (element, error) {
	source, err := zlib.NewReader(bytes.NewReader(e.data))
	if err != nil {
		return e, errDamaged
	}
	if e.data, err = textio.ReadAll(source, int64(room)); err != nil {
		return e, err
	}
	return e.next()
}

// decoders go by an element's type. MATLAB stores an array of any class in the
// smallest type that holds its values.
var decoders = map[uint32]func(element) ([]float64, error){
	1: widen[int8], 2: widen[uint8], 3: widen[int16], 4: widen[uint16], 5: widen[int32], 6: widen[uint32],
	7: widen[float32], 9: widen[float64], 12: widen[int64], 13: widen[uint64],
}

func widen[T constraints.Integer | constraints.Float](e element) ([]float64, error) {
	count := len(e.data) / binary.Size(T(0))
	if count > model.MaxBytes/8 {
		return nil, model.AboveLimit("the number of entries in an array", model.MaxBytes/8)
	}
	const bytesPerEntry = 40
	if err := memory.Check(bytesPerEntry * float64(count)); err != nil {
		return nil, err
	}
	stored, wide := make([]T, count), make([]float64, count)
	_, err := binary.Decode(e.data, e.order, stored)
	for i, v := range stored {
		wide[i] = float64(v)
	}
	return wide, err
}

// numbers takes the next element, which must be numeric and have at least so many entries.
func (e *element) numbers(least int) ([]float64, error) {
	item, err := e.next()
	decode, numeric := decoders[item.kind]
	if err != nil || !numeric {
		return nil, errDamaged
	}
	values, err := decode(item)
	if len(values) < least {
		return nil, cmp.Or(err, errDamaged)
	}
	return values, err
}
