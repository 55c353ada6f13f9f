// Command fastids turns a table of samples into a small circuit that predicts and keeps learning.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/fastids/fastids/internal/cli"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	context.AfterFunc(ctx, stop) // a second signal ends the program at once
	os.Exit(cli.Main(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
