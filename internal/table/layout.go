package table

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// layout is the shape of a table within its file.
type layout struct {
	width    int      // fields in a row, without empty ones at the end
	numeric  []bool   // for each field: it holds mostly numbers in the window
	header   []string // the header as it stands in the file, or nil
	first    int      // the field that is column 1: row names and empty margins come before it
	names    []string // for each field; "column N" where the file gives none
	named    bool     // the names come from a header or from --columns
	preamble []record // what stands above the table
	notes    []string
}

func (l *layout) notef(format string, args ...any) {
	l.notes = append(l.notes, fmt.Sprintf(format, args...))
}

// findLayout works out a table's shape from the records at the top of its file,
// and returns those that follow the header.
func findLayout(window []record, known []string, o Options) (layout, []record, error) {
	var l layout
	rows := slices.DeleteFunc(slices.Clone(window), func(r record) bool { return r.filled() == 0 })
	if len(rows) == 0 {
		return l, nil, errors.New("the file is empty; a table needs a row of values for each sample")
	}
	s := survey(rows)
	header, body, err := s.split(rows, known, o.Header)
	if err != nil {
		return l, nil, err
	}
	top := 0 // the last line that is not data
	if body > 0 {
		top = rows[body-1].line
	}
	data := slices.DeleteFunc(slices.Clone(rows[body:]), s.isComment)
	if len(data) > 0 {
		s = survey(data)
	}
	l.width, l.preamble = s.width, rows[:body]
	var names []string
	if header >= 0 {
		l.preamble, l.header = rows[:header], rows[header].fields
		names = l.readHeader(rows[header], s, data)
		for _, rec := range rows[header+1 : body] {
			l.notef("skipped line %d under the header as units or remarks: %s", rec.line, quote(strings.Join(rec.fields, " ")))
		}
	} else {
		l.first = s.margin
		if len(data) > 0 && !data[0].sparse && len(o.Columns) > 0 {
			l.width = max(l.width, min(s.fields, l.first+len(o.Columns)))
		}
	}
	if titles := slices.DeleteFunc(slices.Clone(l.preamble), func(r record) bool { return isComment(r.fields[0]) }); len(titles) > 0 {
		l.notef("skipped %s above the table, from %s; --header names the line with the column names",
			count(len(titles), "line"), quote(strings.Join(titles[0].fields[:titles[0].extent()], " ")))
	}
	if len(o.Columns) > 0 {
		if len(o.Columns) != l.width-l.first {
			return l, nil, fmt.Errorf("--columns gives %s, but the table has %s", count(len(o.Columns), "name"), count(l.width-l.first, "column"))
		}
		names = append(make([]string, l.first), o.Columns...)
	}
	l.named = names != nil
	l.names = completeNames(names, l.first, l.width)
	l.numeric = append(s.numeric, make([]bool, l.width)...)[:l.width]
	return l, slices.DeleteFunc(window, func(r record) bool { return r.line <= top }), nil
}

// readHeader returns a name for each field and sets the table's width by them.
func (l *layout) readHeader(header record, s shape, data []record) []string {
	names := slices.Clone(header.fields[:header.extent()])
	if isComment(names[0]) && s.numeric[0] { // as NumPy writes it
		bare := strings.TrimLeft(names[0], "#/ ")
		if names[0] == "#" && len(names) > s.width {
			names = names[1:]
		} else if strings.HasPrefix(names[0], "# ") || bare == "" {
			names[0] = bare
		}
	}
	if len(header.fields) == s.width-1 && !header.sparse && holdsRowNames(data) { // as R writes it
		names = slices.Insert(names, 0, "")
	}
	l.width = max(s.width, len(names))
	for l.first < len(names)-1 && (l.first < s.margin && names[l.first] == "" || isIndexName(names[l.first]) && holdsRowNames(data)) {
		l.first++
	}
	return names
}

// isIndexName reports whether name is what pandas or R puts above row names.
func isIndexName(name string) bool { return name == "" || strings.HasPrefix(name, "Unnamed: ") }

// holdsRowNames reports whether the first field could name the rows: it holds no
// fractions and seldom repeats.
func holdsRowNames(data []record) bool {
	seen := map[string]bool{}
	for _, rec := range data {
		if v, ok := parsePlain(rec.field(0)); ok && !isWhole(v) {
			return false
		}
		seen[rec.field(0)] = true
	}
	return 3*len(seen) > len(data)
}

// shape is what most rows of a window have in common.
type shape struct {
	fields  int    // the usual number of fields
	width   int    // fields up to the last one in use
	margin  int    // fields at the left that are never used
	used    int    // fields that are filled in most rows
	numeric []bool // for each field up to width
}

func survey(rows []record) shape {
	if plain := slices.DeleteFunc(slices.Clone(rows), func(r record) bool { return isComment(r.fields[0]) }); len(plain) > 0 && 2*len(plain) > len(rows) ||
		slices.ContainsFunc(plain, func(r record) bool { return slices.ContainsFunc(r.fields, isNumber) }) {
		rows = plain
	}
	// Later and wider rows weigh more, so that a long title does not outvote a short table.
	var s shape
	weights := map[int]int{}
	for i, rec := range rows {
		n := len(rec.fields)
		weights[n] += min(i+1, 20) * min(rec.filled(), 3)
		if weights[n] >= weights[s.fields] {
			s.fields = n
		}
	}
	rows = slices.DeleteFunc(slices.Clone(rows), func(r record) bool { return len(r.fields) != s.fields && !r.sparse && r.extent() != s.fields })
	for _, rec := range rows {
		s.width = max(s.width, rec.extent())
	}
	s.numeric = make([]bool, s.width)
	for c := range s.width {
		numbers, filled := 0, 0
		for _, rec := range rows {
			if rec.field(c) != "" {
				filled++
			}
			if isNumber(rec.field(c)) {
				numbers++
			}
		}
		// A title, a header and units may stand above as little as one number.
		s.numeric[c] = numbers > 0 && 2*numbers >= filled-3
		if filled == 0 && s.margin == c && len(rows) > 2 {
			s.margin++
		}
		if 2*filled > len(rows) {
			s.used++
		}
	}
	return s
}

func (s shape) isComment(r record) bool {
	return isComment(r.fields[0]) && (s.numeric[0] || len(r.fields) < s.width)
}

// tally counts the numbers and the words that a record has in numeric columns.
func (s shape) tally(r record) (numbers, words int) {
	for c, numeric := range s.numeric {
		switch field := r.field(c); {
		case !numeric || isMissing(field):
		case isNumber(field):
			numbers++
		case !isPlaceholder(field):
			words++
		}
	}
	return numbers, words
}

// spans reports whether a record is as wide as the table, as a header is, give or
// take the place above row names.
func (s shape) spans(r record) bool {
	return r.filled() >= max(s.used-1, min(s.used, 2)) && (r.extent() <= s.fields || r.sparse || r.fields[0] == "#")
}

// isData reports whether a record is a row of values, perhaps with bad or missing ones.
func (s shape) isData(r record) bool {
	numbers, words := s.tally(r)
	wide := len(r.fields) >= s.width || r.sparse
	return wide && !s.isComment(r) && (words == 0 && (numbers > 0 || isMissing(r.fields[0]) && r.fields[0] != "") || numbers > words && s.spans(r))
}

// split returns the index of the header in rows (or -1) and of the first data row.
func (s shape) split(rows []record, known []string, option string) (header, body int, err error) {
	body = slices.IndexFunc(rows, s.isData)
	if body < 0 || !slices.Contains(s.numeric, true) {
		body = len(rows)
	}
	switch strings.ToLower(option) {
	case "", "auto":
		header = s.findHeader(rows, body, known)
	case "none", "no", "0":
		header = -1
	default:
		line, err := strconv.Atoi(option)
		if err != nil {
			return 0, 0, fmt.Errorf("--header %s: give a line number, or none", quote(option))
		}
		if header = slices.IndexFunc(rows, func(r record) bool { return r.line == line }); header < 0 {
			return 0, 0, fmt.Errorf("--header %d: that line is empty, or not among the first %d of the file", line, windowRows)
		}
	}
	if header < 0 {
		// Without a header, anything as wide as the table is data, and a bad cell in it is reported.
		body = slices.IndexFunc(rows, func(r record) bool {
			return s.isData(r) || !s.isComment(r) && s.spans(r) && len(r.fields) >= s.width
		})
		if body < 0 {
			body = len(rows)
		}
		return header, body, nil
	}
	body = header + 1
	for body < len(rows) && body <= header+2 && s.isUnits(rows[body], rows[body+1:]) {
		body++
	}
	return header, body, nil
}

// findHeader returns the index of the header, which stands at rows[body] at the latest.
func (s shape) findHeader(rows []record, body int, known []string) int {
	best, bestScore := -1, 0
	for i, rec := range rows[:min(body+1, len(rows))] {
		if score := s.scoreHeader(rec, rows[i+1:], i == body, known); score > bestScore {
			best, bestScore = i, score
		} else if score == bestScore && best >= 0 && i < body && slices.Contains(s.numeric, true) &&
			(rec.line > rows[i-1].line+1 || isComment(rows[best].fields[0])) {
			best = i // what came before was a title
		}
	}
	return best
}

// scoreHeader rates a record as the header of the rows below it; zero rules it out.
func (s shape) scoreHeader(rec record, below []record, looksLikeData bool, known []string) int {
	matches := 0
	for _, field := range rec.fields {
		if !isNumber(field) && slices.ContainsFunc(known, func(name string) bool { return fold(name) == fold(field) }) {
			matches++
		}
	}
	numbers, words := s.tally(rec)
	comment := s.isComment(rec)
	switch {
	case matches > 0 && !comment && (s.spans(rec) || matches > 1):
		return 10 + matches
	case !s.spans(rec) && (rec.filled() < s.used || comment || numbers > 0 || rec.extent() > s.fields+1):
		return 0
	case looksLikeData:
		if isCounting(rec, below) || s.namesYears(rec, below) {
			return 4
		}
		return 0
	case comment:
		if extent := rec.extent(); numbers == 0 && (extent == s.width && len(rec.fields) == s.fields && rec.fields[0] != "#" || extent == s.width+1 && rec.fields[0] == "#" || rec.fields[0] == "#" && s.width > 2 && extent == s.width && holdsRowNames(below)) {
			return 1
		}
		return 0
	case !slices.Contains(s.numeric, true) && s.recurs(rec, below):
		return 0
	case numbers > 0 && numbers >= words && !s.namesYears(rec, below):
		return 0
	case rec.filled() < s.used && !holdsRowNames(below) || rec.extent() > s.fields:
		return 2
	}
	return 3
}

// recurs reports whether a word in one of rec's text columns comes again below it.
func (s shape) recurs(rec record, below []record) bool {
	for c, numeric := range s.numeric {
		if field := rec.field(c); !numeric && field != "" && slices.ContainsFunc(below, func(r record) bool {
			return r.field(c) == field && !slices.Equal(r.fields, rec.fields)
		}) {
			return true
		}
	}
	return false
}

// isCounting reports whether rec is the header 0,1,2,… that pandas gives to
// unnamed columns: three or more of them, above columns that hold fractions.
func isCounting(rec record, below []record) bool {
	skip := 0
	if rec.fields[0] == "" {
		skip = 1
	}
	for c, field := range rec.fields[skip:] {
		if field != strconv.Itoa(c) {
			return false
		}
	}
	return len(rec.fields) >= 3 && len(below) > 0 && !slices.ContainsFunc(below, func(r record) bool { return provenMark(r.field(skip)) == 0 && provenMark(r.field(skip+1)) == 0 && r.field(0) == "1" && skip == 0 }) &&
		slices.ContainsFunc(below, func(r record) bool { return provenMark(r.field(skip)) != 0 })
}

// namesYears reports whether rec has words, and otherwise only whole numbers that
// lie far from all the values below them, as in "site,2019,2020".
func (s shape) namesYears(rec record, below []record) bool {
	words := false
	for c := range s.width {
		name, ok := parsePlain(rec.field(c))
		if !ok {
			words = words || !isMissing(rec.field(c))
			continue
		}
		if !isWhole(name) || slices.ContainsFunc(below, func(r record) bool {
			v, ok := parsePlain(r.field(c))
			return ok && v > name/2 && v < name*2 || name < 100
		}) {
			return false
		}
	}
	return words && len(below) >= 5 && !s.recurs(rec, below)
}

// isUnits reports whether a record under the header describes the columns
// instead of holding their values.
func (s shape) isUnits(rec record, below []record) bool {
	numbers, words := s.tally(rec)
	ruled := strings.Trim(strings.Join(rec.fields, ""), "-=_:+ ") == "" && strings.Contains(rec.fields[rec.extent()-1], "---")
	onlyOnes := !slices.ContainsFunc(rec.fields, func(field string) bool { return field != "1" && isNumber(field) })
	return ruled || words > numbers && onlyOnes && !s.recurs(rec, below) && !s.isComment(rec)
}
