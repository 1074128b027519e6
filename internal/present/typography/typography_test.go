package typography

import (
	"maps"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"ialbench/internal/testkit"
)

func TestMathematicsInEachFormat(t *testing.T) {
	for _, c := range []struct{ text, plain, html, latex string }{
		{`$\rho_0$-AL & co`, "ρ₀-AL & co", "<i>ρ</i><sub>0</sub>-AL &amp; co", `$\rho _{0}$-AL \& co`},
		{`$x_k^{-1/2}<1$`, "x_k^(−1/2) < 1", "<i>x</i><sub><i>k</i></sub><sup>−1/2</sup> &lt; 1", `$x_{k}^{-1/2}< 1$`},
		{`$\frac{1}{n+m}$`, "1/(n + m)", "1/(<i>n</i> + <i>m</i>)", `$\frac{1}{n+m}$`},
		{`$f^*\text{ 5%}$`, "f* 5%", "<i>f</i><sup>*</sup> 5%", `$f^{*}\textrm{ 5\%}$`},
		{`ε, $\epsilon$`, "ε, ε", "ε, <i>ε</i>", `$\varepsilon$, $\epsilon $`},
		{`$5 or $6`, `$5 or $6`, `$5 or $6`, `\$5 or \$6`},
		{Literal(`a$b$\$.mps`), `a$b$\$.mps`, `a$b$\$.mps`, `a\$b\$\textbackslash{}\$.mps`},
	} {
		if got, want := [3]string{Plain(c.text), HTML(c.text), LaTeX(c.text)}, [3]string{c.plain, c.html, c.latex}; got != want {
			t.Errorf("%s gives %q, want %q", c.text, got, want)
		}
	}
}

var notMathematics = []string{
	`$\input{x}$`, `$^^5cinput$`, `$a%b$`, `$a^b^c$`, `${a$`, `$a}$`, `$a_$`, `$a&b$`, `$\$`, `$\text x$`, `$中$`,
	"$" + strings.Repeat("{", 50) + strings.Repeat("}", 50) + "$",
}

func TestAnythingOffTheListStaysText(t *testing.T) {
	for _, text := range notMathematics {
		if Check(text) == nil || strings.Contains(strings.ReplaceAll(LaTeX(text), `\$`, ""), "$") {
			t.Errorf("%s is taken for mathematics: %s", text, LaTeX(text))
		}
	}
}

func TestEveryCommandCompilesWithoutPackages(t *testing.T) {
	texts := append([]string{`$f'^2 x''$ ρ₀† $a$$b$ ${}$ $^2$ $\text{≥ ρ}$`}, notMathematics...)
	for _, name := range slices.AppendSeq(slices.Collect(maps.Keys(symbols)), maps.Keys(withArguments)) {
		text := `$a^\` + name + `{b}{c} \` + name + `{b}{c}_d$`
		testkit.Check(t, Check(text))
		texts = append(texts, text)
	}
	var body strings.Builder
	for _, text := range texts {
		body.WriteString(LaTeX(text) + LaTeXWithScripts(text, 7) + "\n\n")
	}
	latex := exec.Command(testkit.Program(t, "pdflatex"), "-halt-on-error", "-interaction=nonstopmode", "-draftmode", "all.tex")
	latex.Dir = t.TempDir()
	testkit.WriteFile(t, latex.Dir, "all.tex", `\documentclass{article}\begin{document}`+body.String()+`\end{document}`)
	if log, err := latex.CombinedOutput(); err != nil {
		t.Errorf("%v:\n%s", err, log)
	}
}
