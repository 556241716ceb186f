package measure

import (
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
)

func TestTheSampleCollectorStoresOnlyWholeAnswers(t *testing.T) {
	if _, err := exec.LookPath("curl"); err != nil {
		t.Skip("the script needs curl")
	}
	account := t.TempDir()
	for _, name := range []string{"token", "namespace", "ca.crt"} {
		if err := os.WriteFile(filepath.Join(account, name), []byte("x"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	whole := answer(polled("", 0, 300, 5))
	marked := func(mark string) string { return strings.Replace(whole, `"data"`, mark+`, "data"`, 1) }
	for body, wanted := range map[string]bool{
		whole: true,
		marked(`"isPartial": false, "warnings": []`):                 true,
		marked(`"warnings": ["PromQL info: \"x\" is odd"]`):          true,
		marked(`"warnings": ["PromQL info: odd", "no store found"]`): false,
		marked("\"warnings\": [\n \"no store found\"\n]"):            false,
		marked(`"isPartial": true`):                                  false,
		answer():                                                     false,
		whole[:len(whole)-2]:                                         false,
		"<html>Sign in</html>":                                       false,
	} {
		var stored atomic.Bool
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			stored.Store(r.Method == http.MethodPatch)
			_, _ = io.WriteString(w, body)
		}))
		script := exec.CommandContext(t.Context(), "sh", "../../config/samples/prometheus/collect.sh")
		script.Env = append(os.Environ(), "PROMETHEUS="+server.URL, "API_SERVER="+server.URL, "QUERY=q", "SERVICE_ACCOUNT="+account, "no_proxy=*")
		output, err := script.CombinedOutput()
		server.Close()
		if stored.Load() != wanted || (err == nil) != wanted {
			t.Errorf("%s: stored is %v, with %v: %s", body, stored.Load(), err, output)
		}
	}
}
