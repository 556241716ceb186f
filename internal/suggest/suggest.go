// Package suggest finds the name that a misspelt one was meant to be.
package suggest

import (
	"fmt"
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/unicode/norm"
)

// Nearest returns the candidate that the fewest edits turn the name into, or "" if none is close.
// Case, accents and punctuation cost nothing. Of equally near ones, the first in the alphabet wins.
func Nearest(name string, candidates iter.Seq[string]) string {
	const longest, lettersPerEdit, mostEdits = 253, 3, 3
	if len(name) > longest {
		return ""
	}
	wanted := letters(name)
	nearest, fewest := "", min(utf8.RuneCountInString(wanted)/lettersPerEdit, mostEdits)
	for candidate := range candidates {
		edits := distance(wanted, letters(candidate))
		if edits < fewest || edits == fewest && (nearest == "" || candidate < nearest) {
			nearest, fewest = candidate, edits
		}
	}
	return nearest
}

// DidYouMean returns the end of a message that names the nearest candidate, or "".
func DidYouMean(name string, candidates iter.Seq[string]) string {
	if nearest := Nearest(name, candidates); nearest != "" {
		return fmt.Sprintf("; did you mean %q?", nearest)
	}
	return ""
}

// distance is Levenshtein's, but for two neighbours that were swapped, which count as one edit.
func distance(a, b string) int {
	edits := levenshtein.ComputeDistance(a, b)
	if edits == 2 && len(a) == len(b) {
		for i := range len(a) - 1 {
			if a[:i]+a[i+1:i+2]+a[i:i+1]+a[i+2:] == b {
				return 1
			}
		}
	}
	return edits
}

func letters(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFKD.String(name))
}
