package cli

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/plan"
	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/internal/textfile"
)

// choice is a flag that takes one of a few words, in any case.
type choice[T ~string] struct {
	value *T
	words []T
}

func oneOf[T ~string](value *T, words ...T) choice[T] { return choice[T]{value, words} }

func (c choice[T]) String() string { return string(*c.value) }

func (c choice[T]) Type() string {
	words := make([]string, len(c.words))
	for i, word := range c.words {
		words[i] = string(word)
	}
	if joined := strings.Join(words, "|"); len(joined) <= len("DayFirst|MonthFirst|") {
		return joined
	}
	return "string"
}

func (c choice[T]) Set(text string) error {
	i := slices.IndexFunc(c.words, func(word T) bool { return strings.EqualFold(string(word), text) })
	if i < 0 {
		return fmt.Errorf("expected one of %v", c.words)
	}
	*c.value = c.words[i]
	return nil
}

// durationFlag takes a duration as a plan writes it.
type durationFlag struct{ value *v1alpha1.Duration }

func (d durationFlag) String() string { return string(*d.value) }
func (durationFlag) Type() string     { return "duration" }

func (d durationFlag) Set(text string) error {
	*d.value = v1alpha1.Duration(text)
	_, err := plan.ParseDuration(text)
	return err
}

// percentFlag leaves its value nil until it is set.
type percentFlag struct{ value **float64 }

func (percentFlag) String() string { return "" }
func (percentFlag) Type() string   { return "percent" }

func (p percentFlag) Set(text string) error {
	percent, err := strconv.ParseFloat(strings.TrimSuffix(text, "%"), 64)
	if err != nil || !(percent >= 0) || math.IsInf(percent, 0) {
		return errors.New("expected a percentage of 0 or more")
	}
	*p.value = &percent
	return nil
}

// switchFlag is a boolean that stays nil until it is set.
type switchFlag struct{ value **bool }

func (switchFlag) String() string { return "" }
func (switchFlag) Type() string   { return "bool" }

func (s switchFlag) Set(text string) error {
	on, err := strconv.ParseBool(text)
	if err != nil {
		return errors.New("expected true or false")
	}
	*s.value = &on
	return nil
}

// encodingFlag takes the name of a text encoding.
type encodingFlag struct{ value *string }

const encodingUsage = "encoding of files that are not Unicode, such as windows-1251 (default: windows-1252, with a note)"

func (e encodingFlag) String() string { return *e.value }
func (encodingFlag) Type() string     { return "name" }

func (e encodingFlag) Set(name string) error {
	*e.value = name
	_, err := textfile.FindEncoding(name)
	return err
}

// outputFlag is -o. Its value is one of the formats that it was registered with.
type outputFlag string

// register adds the flag. The first format is the default; without any they are table, json and yaml.
func (o *outputFlag) register(cmd *cobra.Command, formats ...outputFlag) {
	if len(formats) == 0 {
		formats = []outputFlag{"table", "json", "yaml"}
	}
	*o = formats[0]
	cmd.Flags().VarP(oneOf(o, formats...), "output", "o", "output format")
}

// writeResult writes a result to standard output.
func writeResult(cmd *cobra.Command, r *result.Result, format outputFlag) error {
	if cmp.Or(format, "table") == "table" {
		return result.WriteTable(cmd.OutOrStdout(), r)
	}
	return result.Encode(cmd.OutOrStdout(), r, string(format))
}
