package param_test

import (
	"strings"
	"testing"

	"ialbench/internal/param"
	"ialbench/internal/testkit"
)

type good struct {
	Momentum float64 `param:"momentum" default:"0.9" range:"[0,1)" doc:"a: b"`
	Rho      float64 `param:"rho" default:"100" range:"(0,inf)" json:"rho" symbol:"$\\rho$"`
	Restart  bool    `param:"restart" default:"true"`
	Data     string  `param:"data" default:"Iris"`
	Other    func()
}

func TestAZeroInTheRangeIsAValue(t *testing.T) {
	testkit.Check(t, param.Validate[*good](nil))
	built, err := param.Build[*good](param.Set{"momentum": param.Number(0), "restart": param.Text("false")})
	testkit.Check(t, err)
	if built.Rho = 0; param.Resolve(built) != nil || built.Momentum != 0 || built.Restart || built.Rho != 100 || built.Data != "Iris" || param.Declared[good]()[1].Symbol != `$\rho$` {
		t.Errorf("got %+v", built)
	}
}

func TestBadTagsAreNamed(t *testing.T) {
	for want, err := range map[string]error{
		`did you mean "default"`: param.Validate[struct {
			A float64 `param:"a" defualt:"1"` //nolint:misspell // on purpose
		}](nil),
		"is not a number": param.Validate[struct {
			A float64 `param:"a" default:"1,5"`
		}](nil),
		"is not an interval": param.Validate[struct {
			A float64 `param:"a" range:"0,1"`
		}](nil),
		"0 is outside (0, 1)": param.Validate[struct {
			A float64 `param:"a" range:"(0,1)"`
		}](nil),
		"backslashes doubled": param.Validate[struct {
			A float64 `param:"a" symbol:"$\rho$"`
		}](nil),
		"lacks param": param.Validate[struct {
			A float64 `default:"1"`
		}](nil),
		"lower-case": param.Validate[struct {
			A int `param:"Rho"`
		}](nil),
		"not a float32": param.Validate[struct {
			A float32 `param:"a"`
		}](nil),
		"must be exported": param.Validate[struct {
			_ int `param:"a"`
		}](nil),
		"without spaces": param.Validate[struct {
			A string `param:"a" choices:"x, y"`
		}](nil),
		`field B: the name "a" is taken`: param.Validate[struct {
			A, B int `param:"a"`
		}](nil),
		`"seeds" is taken`: param.Validate[struct {
			A int `param:"seeds"`
		}]([]string{"seeds"}),
		"not a struct": param.Validate[int](nil),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
