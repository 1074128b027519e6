package textio_test

import (
	"strings"
	"testing"

	"ialbench/internal/system/textio"
	"ialbench/internal/testkit"
)

func TestAnAssumedEncodingIsNamed(t *testing.T) {
	for content, want := range map[string]string{
		"a = 1\r\nlabel = \"\xcc\xe5\xf2\xee\xe4\"\r\n": "read as Windows-1252, in which line 2 is `label = \"Ìåòîä\"`", // Метод in Windows-1251
		"label = \"\xb7\xbd\xb7\xa8\"":                  "line 1 is `label = \"·½·¨\"`",                                 // 方法 in GBK
		"label = \"Метод\"":                             "",
		"\xff\xfea\x00\x1c\x04":                         "", // UTF-16
	} {
		_, warning, err := textio.ReadWithWarning(testkit.WriteFile(t, t.TempDir(), "e.toml", content), 1<<20)
		if err != nil || !strings.Contains(warning, want) || want == "" && warning != "" {
			t.Errorf("%q: got %q (%v), want %q", content, warning, err, want)
		}
	}
}
