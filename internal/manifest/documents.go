package manifest

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	kjson "sigs.k8s.io/json"
	"sigs.k8s.io/yaml"

	"github.com/netplanner/netplanner/internal/textfile"
)

// document is one top-level value of a file, and the line where it starts.
type document struct {
	line  int
	value any
}

// documents parses YAML documents, each of which may be a stream of JSON values.
func documents(doc *textfile.Document) ([]document, error) {
	var all []document
	for _, part := range splitYAML(doc.Text) {
		values, err := part.values(doc)
		if err != nil {
			return nil, err
		}
		for _, raw := range values {
			var value any
			if err := unmarshalStrictly(raw, &value); err != nil {
				return nil, doc.Errorf(0, "%w", err)
			}
			if value != nil {
				all = append(all, document{part.line, value})
			}
		}
	}
	return all, nil
}

// unmarshalStrictly refuses unknown and duplicate fields.
func unmarshalStrictly(data []byte, into any) error {
	faults, err := kjson.UnmarshalStrict(data, into)
	return errors.Join(append(faults, err)...)
}

// decodeStrictly goes by way of JSON, as a client of the API server does.
func decodeStrictly(object map[string]any, into any) error {
	data, err := json.Marshal(object)
	if err != nil {
		return err
	}
	return unmarshalStrictly(data, into)
}

// part is the text between two document markers.
type part struct {
	line int
	text string
}

func splitYAML(text string) []part {
	var parts []part
	start, startLine, offset, number := 0, 1, 0, 0
	for line := range strings.Lines(text) {
		number++
		if marker := strings.HasPrefix(line, "---") || strings.HasPrefix(line, "..."); marker && (len(line) == 3 || line[3] <= ' ') {
			parts = append(parts, part{startLine, text[start:offset]})
			start, startLine = offset+3, number
		} else if strings.HasPrefix(line, "%YAML") && strings.TrimSpace(text[start:offset]) == "" {
			start, startLine = offset+len(line), number+1
		}
		offset += len(line)
	}
	return append(parts, part{startLine, text[start:]})
}

// values returns the part as JSON. Reading JSON as such is several times faster than as YAML.
func (p part) values(doc *textfile.Document) ([]json.RawMessage, error) {
	var jsonErr error
	if strings.HasPrefix(strings.TrimSpace(p.text), "{") {
		var values []json.RawMessage
		if values, jsonErr = p.jsonStream(doc); jsonErr == nil {
			return values, nil
		}
	}
	raw, err := yaml.YAMLToJSONStrict([]byte(p.text))
	switch {
	case err == nil && (jsonErr == nil || !p.startsWithWholeJSON()):
		return []json.RawMessage{raw}, nil
	case jsonErr != nil && strings.HasPrefix(strings.TrimLeft(p.text, "{ \t\n"), `"`):
		return nil, fmt.Errorf("%w%s", jsonErr, p.commaCause())
	}
	// Parse again in its place in the file, so that the error has the file's line numbers.
	_, err = yaml.YAMLToJSONStrict([]byte(strings.Repeat("\n", p.line-1) + p.text))
	return nil, doc.Errorf(0, "%w%s", cmp.Or(err, jsonErr), cmp.Or(p.invisibleCause(), p.commaCause()))
}

// invisibleCause points at white space that an editor or a paste left, and that YAML refuses.
func (p part) invisibleCause() string {
	number := p.line
	for line := range strings.Lines(p.text) {
		switch content := strings.TrimLeft(line, " "); {
		case strings.HasPrefix(content, "\t") && strings.TrimSpace(content) != "":
			return fmt.Sprintf(" (line %d is indented with a tab; YAML takes only spaces)", number)
		case strings.HasPrefix(content, "\u00a0") || strings.Contains(line, ":\u00a0"):
			return fmt.Sprintf(" (line %d has a non-breaking space; type a plain one)", number)
		}
		number++
	}
	return ""
}

var numberWithComma = regexp.MustCompile(`[{,]\s*"?\w+"?: *-?\d+,\d`)

// commaCause points at a number that its comma cuts in two, between braces.
func (p part) commaCause() string {
	at := numberWithComma.FindStringIndex(p.text)
	if at == nil {
		return ""
	}
	return fmt.Sprintf(" (line %d has a comma in a number; %s)", p.line+strings.Count(p.text[:at[1]], "\n"), commaAdvice)
}

const commaAdvice = "write no thousands separator, and a point before a fraction"

// startsWithWholeJSON tells that the fault is in what follows a value, which YAML would pass over.
func (p part) startsWithWholeJSON() bool {
	decoder := json.NewDecoder(strings.NewReader(p.text))
	if decoder.Decode(new(json.RawMessage)) != nil {
		return false
	}
	return !strings.HasPrefix(strings.TrimSpace(p.text[decoder.InputOffset():]), "#")
}

func (p part) jsonStream(doc *textfile.Document) ([]json.RawMessage, error) {
	var values []json.RawMessage
	for decoder := json.NewDecoder(strings.NewReader(p.text)); ; {
		var raw json.RawMessage
		err := decoder.Decode(&raw)
		if errors.Is(err, io.EOF) {
			return values, nil
		}
		if err != nil {
			offset := len(p.text)
			if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
				offset = min(offset, int(syntax.Offset))
			}
			return nil, doc.Errorf(p.line+strings.Count(p.text[:offset], "\n"), "is not valid JSON: %w", err)
		}
		values = append(values, raw)
	}
}
