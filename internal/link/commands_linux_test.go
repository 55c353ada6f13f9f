package link_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastids/fastids/internal/cli"
	"github.com/fastids/fastids/internal/link"
	"github.com/fastids/fastids/rtlgen"
)

func TestCommandsGiveTheSameOnTheBoard(t *testing.T) {
	t.Parallel()
	m, _ := link.F2(t, 16, 19, 300)
	p, err := rtlgen.Generate(m, rtlgen.Options{Board: "icebreaker"})
	require.NoError(t, err)
	port, dir := link.NewBoard(t, p), t.TempDir()
	model, learned := filepath.Join(dir, "model.json"), filepath.Join(dir, "learned.json")
	require.NoError(t, m.Save(model))

	run := func(stdin string, args ...string) string {
		var out, diagnostics strings.Builder
		require.Zero(t, cli.Main(t.Context(), args, strings.NewReader(stdin), &out, &diagnostics), &diagnostics)
		return out.String()
	}
	rows := run("", "data", "f2", "--rows", "50")
	learnAndPredict := func(engine ...string) [2]string {
		run(rows, append([]string{"learn", model, "-", "-o", learned}, engine...)...)
		state, err := os.ReadFile(learned)
		require.NoError(t, err)
		return [2]string{string(state), run(rows, append([]string{"predict", learned, "-"}, engine...)...)}
	}
	onBoard := learnAndPredict("--engine", "serial", "--port", port)
	assert.Equal(t, learnAndPredict("--engine", "fixed"), onBoard)
}
