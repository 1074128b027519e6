// Package shield keeps a panic in a method or a family from ending the program.
package shield

import (
	"fmt"
	"runtime/debug"
	"strings"
)

// Call turns a panic into an error that says where it happened.
func Call(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			_, below, _ := strings.Cut(string(debug.Stack()), "\npanic(")
			frames := strings.Split(below+"\n\n", "\n")
			function := frames[2][:max(0, strings.LastIndex(frames[2], "("))]
			err = fmt.Errorf("panic in %s: %v", function, cause)
		}
	}()
	return work()
}
