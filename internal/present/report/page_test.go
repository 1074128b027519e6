package report_test

import (
	"context"
	"html"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"
	"time"

	"ialbench/internal/present/report"
	"ialbench/internal/present/studytest"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
	"ialbench/internal/testkit"
)

// markup would leave a trace in the page if it were ever taken for more than text.
const markup = `</title></svg></script><script>top.ran=1</script><img src=x onerror="top.ran=1"> $\text{<img src=x>}$`

const experiment = `title = '` + markup + `'
notes = '` + markup + `'
seeds = [1, 2]
instances = [{ family = "lp", n = [100, 1000, 200] }]
methods = [{ name = "alg2", label = '` + markup + `' }, { name = "pdhg" }]
figures = { kinds = "none", formats = "svg" }
table = [{ name = "main", rows = "n", caption = '` + markup + `!' }]
figure = [{ name = "size", kind = "curve", x = "n", y = "iterations", series = "method", x_label = '` + markup + `' }]
`

// The driver in testdata uses the page as a reader would, from a frame around it.
func TestThePageSortsFiltersAndTogglesInABrowser(t *testing.T) {
	chromium := testkit.Program(t, "chromium")
	if os.Getenv("CI") == "" {
		t.Skip("a browser takes some seconds to start, so it runs only if CI is set")
	}
	dir := t.TempDir()
	s := studytest.Study(t, dir, experiment, func(run plan.Run) *record.Record {
		n := run.Case.Params["n"].Number
		if run.Variant.Method.Name == "pdhg" && n == 200 {
			return studytest.Took(run, -5)
		}
		return studytest.Took(run, 9*n/10*float64(run.Seed))
	})
	_, err := report.Write(t.Context(), s, report.Dirs{Results: dir, Plots: filepath.Join(dir, "plots")})
	testkit.Check(t, err)
	driver := testkit.WriteFile(t, dir, "driver.html", testkit.ReadFile(t, "testdata", "driver.html"))

	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	flags := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync",
		"--user-data-dir=" + t.TempDir(), "--allow-file-access-from-files", "--dump-dom",
	}
	if os.Geteuid() == 0 {
		flags = append(flags, "--no-sandbox") // Chromium refuses to start as root otherwise
	}
	page, err := exec.CommandContext(ctx, chromium, append(flags, (&url.URL{Scheme: "file", Path: filepath.ToSlash(driver)}).String())...).Output()
	testkit.Check(t, err)

	const want = `rows: 100 1000 200
by n: 100 200 1000
by PDHG: 100 1000 200
by PDHG again: 1000 100 200
a third time: 100 1000 200
filtered: 100 1000, 2 of 3 rows
cell: 2 of 2 solved: 90, 180
point: true
series shown: 1 2
after a click: 2
after another: 1 2
scripts: 1, images: 0, fetched: 0, markup ran: false, policy stops a new script: true
`
	if got := regexp.MustCompile(`(?s)<pre id="seen">(.*?)</pre>`).FindSubmatch(page); got == nil || html.UnescapeString(string(got[1])) != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
