package tool

import (
	"bufio"
	"context"
	"io"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestMissingToolIsNamedWithItsInstallCommand(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	_, err := Icarus.Run(t.Context(), "")
	assert.ErrorContains(t, err, "iverilog is not on PATH")
	assert.ErrorContains(t, err, Icarus.Install())
}

// The grandchild holds the pipe, so the pipe ends only when the whole group is dead.
func TestCancelEndsGrandchildren(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	cmd := Command(ctx, "sh", "-c", "(sleep 20; echo survived) & echo started; wait")
	pipe, err := cmd.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	out := bufio.NewReader(pipe)
	_, err = out.ReadString('\n')
	require.NoError(t, err)
	cancel()
	rest, err := io.ReadAll(out)
	require.NoError(t, err)
	assert.Empty(t, rest)
	assert.Error(t, cmd.Wait())
}
