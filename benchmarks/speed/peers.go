package main

import (
	"embed"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"ialbench/internal/numeric/kernel"
)

//go:embed peers
var sources embed.FS

// peers runs Eigen and SciPy on a matrix that it has written to its folder.
type peers struct{ dir, python string }

func newPeers(dir, python, eigenInclude string) (peers, error) {
	p := peers{filepath.Join(dir, "peers"), python}
	if err := os.CopyFS(dir, sources); err != nil {
		return p, err
	}
	_, err := p.output("g++", "-O3", "-march=native", "-DNDEBUG", "-I", eigenInclude, "-o", "eigen", "eigen.cpp")
	return p, err
}

func (p peers) output(program string, arguments ...string) (string, error) {
	command := exec.Command(program, arguments...)
	command.Dir, command.Stderr = p.dir, os.Stderr
	text, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w", program, err)
	}
	return strings.TrimSpace(string(text)), nil
}

// load writes the rows, columns and entries, and then the CSR arrays, little-endian.
func (p peers) load(c *kernel.CSR) error {
	head := []int32{int32(c.Rows), int32(c.Columns), int32(len(c.Value))}
	for _, start := range c.Start {
		head = append(head, int32(start))
	}
	file, err := os.Create(filepath.Join(p.dir, "matrix"))
	if err != nil {
		return err
	}
	return errors.Join(binary.Write(file, binary.LittleEndian, append(head, c.Index...)), binary.Write(file, binary.LittleEndian, c.Value), file.Close())
}

func (p peers) seconds(repetitions int, command ...string) (float64, error) {
	text, err := p.output(command[0], append(command[1:], "matrix", strconv.Itoa(repetitions))...)
	if err != nil {
		return 0, err
	}
	return strconv.ParseFloat(text, 64)
}

func (p peers) eigen(repetitions int) (float64, error) { return p.seconds(repetitions, "./eigen") }

func (p peers) scipy(repetitions int) (float64, error) {
	return p.seconds(repetitions, p.python, "products.py")
}
