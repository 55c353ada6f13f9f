package cli

import (
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/fastids/fastids/internal/table"
)

// givenFlags spells the flags that were given and that keep accepts.
func givenFlags(cmd *cobra.Command, keep func(name string) bool) (words []string) {
	cmd.Flags().Visit(func(f *pflag.Flag) {
		if !keep(f.Name) {
			return
		}
		values := []string{f.Value.String()}
		if list, ok := f.Value.(pflag.SliceValue); ok {
			values = list.GetSlice()
		}
		for _, value := range values {
			words = append(words, "--"+f.Name+"="+value)
		}
	})
	return words
}

// invocation gives the words of the running command.
func invocation(cmd *cobra.Command, args []string) []string {
	return append(append(strings.Fields(cmd.CommandPath()), args...), givenFlags(cmd, func(string) bool { return true })...)
}

// tableFlags gives the flags that another command needs to read the same file and draw the same random numbers.
func tableFlags(cmd *cobra.Command) []string {
	format := pflag.NewFlagSet("", pflag.ContinueOnError)
	new(table.Options).AddFlags(format)
	return givenFlags(cmd, func(name string) bool { return name == "seed" || format.Lookup(name) != nil })
}
