// Package table reads tables as people bring them: delimited text in any common
// dialect and encoding, or an xlsx workbook.
//
// Load picks and types the columns of a training table. Open streams the rows of
// a table against the columns of a model. Both sit on one reader, which works out
// the layout from the first lines and then passes over the file once.
package table

import (
	"fmt"
	"strings"

	"github.com/spf13/pflag"

	"github.com/fastids/fastids/golden"
)

// Limits on a table. A file past one of them is refused as soon as that shows.
const (
	MaxLineBytes  = 1 << 20 // bytes in one row
	MaxColumns    = 4096    // columns in one row, used or not
	MaxCategories = 16      // distinct values of a text input
)

// Options settles what a file leaves open. The zero value works everything out.
type Options struct {
	Target     string      // column to predict, by name or number; default: the last
	Inputs     []string    // input columns, by name, number or FIRST..LAST
	Categories []string    // inputs to read as categories even if they hold numbers
	Task       golden.Task // default: inferred from the target

	Sheet     string   // worksheet, by name or number
	Missing   []string // further spellings of a missing value
	Delimiter string   // comma, semicolon, tab, space, or one character
	Decimal   string   // point or comma
	Encoding  string   // of a file without a byte-order mark
	Header    string   // "none", or the line that holds the column names
	Columns   []string // names for the file's columns, in order
}

// AddFlags registers the flags that describe a file's format.
func (o *Options) AddFlags(fs *pflag.FlagSet) {
	fs.StringVar(&o.Sheet, "sheet", "", "worksheet of an xlsx file, by `name` or number")
	fs.StringArrayVar(&o.Missing, "missing", nil, "another `value` that means missing, such as -200 (repeatable)")
	fs.StringVar(&o.Delimiter, "delimiter", "", "field `separator`: comma, semicolon, tab, space or one character (default: detected)")
	fs.StringVar(&o.Decimal, "decimal", "", "decimal `mark`: point or comma (default: detected)")
	fs.StringVar(&o.Encoding, "encoding", "", "text `encoding`, such as shift_jis (default: UTF-8, UTF-16 or Windows-1252, detected)")
	fs.StringVar(&o.Header, "header", "", "`line` that holds the column names, or none (default: detected)")
	fs.StringSliceVar(&o.Columns, "columns", nil, "`names` for the file's columns, in order, in place of a header")
}

// AddColumnFlags registers the flags that choose what to learn from a table.
func (o *Options) AddColumnFlags(fs *pflag.FlagSet) {
	fs.StringVar(&o.Target, "target", "", "`column` to predict, by name or number (default: the last)")
	fs.StringSliceVar(&o.Inputs, "inputs", nil, "input `columns`, by name, number or FIRST..LAST (default: all that are usable)")
	fs.StringSliceVar(&o.Categories, "categories", nil, "input `columns` to read as categories although they hold numbers")
	fs.StringVar((*string)(&o.Task), "task", "", "`task`: regression or classification (default: inferred from the target)")
}

// Data is a table in memory, with complete rows only.
type Data struct {
	Inputs []golden.Column
	Target golden.Column // has Labels exactly when the task is classification
	X      [][]float64   // rows; a label is its index in the column's Labels
	Y      []float64
	Notes  []string // what was assumed, dropped or left out, for the user
}

// Task returns what the target column calls for.
func (d *Data) Task() golden.Task {
	if len(d.Target.Labels) > 0 {
		return golden.Classification
	}
	return golden.Regression
}

// SafeLabel returns a label that a spreadsheet shows as text instead of running
// it as a formula. Numbers such as -1 stay as they are. The result still needs
// CSV quoting. The reader takes the added apostrophe off again.
func SafeLabel(label string) string {
	if isFormula(label) {
		return "'" + label
	}
	return label
}

func isFormula(s string) bool {
	if strings.HasPrefix(s, "\t") || strings.HasPrefix(s, "\r") {
		return true
	}
	s = strings.TrimSpace(s)
	for _, lead := range []string{"=", "+", "-", "@", "＝", "＋", "－", "＠"} {
		if strings.HasPrefix(s, lead) {
			_, number := parsePlain(s)
			return !number
		}
	}
	return false
}

// count spells a number with its noun: "1 row", "2 rows".
func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// quote shows a user's text in a message: escaped, and cut if it is long.
func quote(s string) string {
	const most = 60
	if r := []rune(s); len(r) > most {
		s = string(r[:most]) + "…"
	}
	return fmt.Sprintf("%q", s)
}

// list shows the first few of a user's names in a message.
func list(names []string) string {
	const most = 20
	var shown []string
	for _, name := range names[:min(len(names), most)] {
		shown = append(shown, quote(name))
	}
	if len(names) > most {
		shown = append(shown, fmt.Sprintf("and %d more", len(names)-most))
	}
	return strings.Join(shown, ", ")
}
