// Package testenv gives tests what lies outside the repository: programs and public data.
package testenv

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/fastids/fastids/internal/tool"
)

// Need skips the test if a program is missing, or fails it where CI=true.
func Need(t testing.TB, tools ...tool.Tool) {
	t.Helper()
	for _, program := range tools {
		if _, err := program.Find(); err != nil {
			if os.Getenv("CI") == "true" {
				t.Fatal(err)
			}
			t.Skip(err)
		}
	}
}

// Root is the top folder of the checkout.
func Root() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..")
}

// Shared is the path of a file in ../shared, beside the checkout. The test is skipped if the file is absent.
func Shared(t testing.TB, name string) string {
	t.Helper()
	path := filepath.Join(Root(), "..", "shared", name)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("the public data file ../shared/%s is absent", name)
	}
	return path
}
