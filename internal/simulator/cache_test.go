package simulator

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastids/fastids/internal/testenv"
	"github.com/fastids/fastids/internal/tool"
)

// counted gives the test an empty cache, and a build that counts its runs.
func counted(t *testing.T) (dir string, builds *atomic.Int32, get func()) {
	t.Helper()
	t.Setenv(CacheVariable, t.TempDir())
	dir, err := cacheDir()
	require.NoError(t, err)
	builds = new(atomic.Int32)
	return dir, builds, func() {
		data, err := cached(t.Context(), "key", func() ([]byte, error) {
			builds.Add(1)
			time.Sleep(20 * time.Millisecond)
			return []byte("program"), nil
		})
		assert.NoError(t, err)
		assert.Equal(t, "program", string(data))
	}
}

func TestRunsAtOnceShareOneBuild(t *testing.T) {
	_, builds, get := counted(t)
	var runs sync.WaitGroup
	for range 8 {
		runs.Go(get)
	}
	runs.Wait()
	assert.EqualValues(t, 1, builds.Load())
}

func TestDamagedEntryIsBuiltAgain(t *testing.T) {
	dir, builds, get := counted(t)
	get()
	path := filepath.Join(dir, "key")
	entry, err := os.ReadFile(path)
	require.NoError(t, err)
	for _, damaged := range [][]byte{nil, entry[:len(entry)-1], append(entry[:len(entry)-1:len(entry)-1], '?')} {
		require.NoError(t, os.WriteFile(path, damaged, 0o666))
		get()
	}
	get()
	assert.EqualValues(t, 4, builds.Load())
}

func TestFailedBuildLeavesNothing(t *testing.T) {
	dir, _, _ := counted(t)
	_, err := cached(t.Context(), "key", func() ([]byte, error) { return []byte("half"), context.Canceled })
	require.ErrorIs(t, err, context.Canceled)
	entries, err := os.ReadDir(dir)
	require.NoError(t, err)
	assert.Empty(t, entries)
}

func TestCacheThatCannotBeWrittenIsNoError(t *testing.T) {
	dir, builds, get := counted(t)
	require.NoError(t, os.MkdirAll(filepath.Join(dir, "key", "in the way"), 0o777))
	get()
	t.Setenv(CacheVariable, os.DevNull)
	get()
	assert.EqualValues(t, 2, builds.Load())
}

func TestTrimKeepsTheNewest(t *testing.T) {
	dir := t.TempDir()
	for age, name := range []string{"new", "middle", "old"} {
		path := filepath.Join(dir, name)
		require.NoError(t, os.WriteFile(path, make([]byte, 10), 0o666))
		require.NoError(t, os.Chtimes(path, time.Time{}, time.Now().Add(-time.Duration(age)*time.Hour)))
	}
	trim(dir, 25)
	assert.FileExists(t, filepath.Join(dir, "new"))
	assert.FileExists(t, filepath.Join(dir, "middle"))
	assert.NoFileExists(t, filepath.Join(dir, "old"))
}

func TestBuildsFollowTheContent(t *testing.T) {
	testenv.Need(t, tool.Icarus, tool.VVP)
	dir, _, _ := counted(t)
	run := func(source, define string) (string, error) {
		program, err := Build(t.Context(), Job{Kind: Icarus, Top: "top", Defines: []string{define},
			Files: map[string][]byte{"top.v": []byte(source)}})
		if err != nil {
			return "", err
		}
		out, err := program.Command(t.Context()).Output()
		return string(out), errors.Join(err, program.Close())
	}
	for _, c := range []struct{ term, define, want string }{{"1", "N=1", "2"}, {"2", "N=1", "3"}, {"2", "N=5", "7"}, {"1", "N=1", "2"}} {
		out, err := run("module top; initial $write(\"%0d\", `N + "+c.term+"); endmodule", c.define)
		require.NoError(t, err)
		assert.Equal(t, c.want, out)
	}
	_, err := run("module top;", "N")
	require.ErrorAs(t, err, new(*SourceError))
	entries, err := os.ReadDir(dir)
	require.NoError(t, err)
	assert.Len(t, entries, 3)
}
