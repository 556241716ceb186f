package compare

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/textfile"
)

// setting changes a spec to a value as the user typed it, and says in words what it did.
type setting func(spec *v1alpha1.NetworkPlanSpec, value string) (string, error)

var settings = map[string]setting{
	"growth": func(spec *v1alpha1.NetworkPlanSpec, value string) (_ string, err error) {
		spec.Traffic.GrowthPercent, err = percentIn(value, -100, 1e6)
		return fmt.Sprintf("growth %+g%%", spec.Traffic.GrowthPercent), err
	},
	"utilization": func(spec *v1alpha1.NetworkPlanSpec, value string) (string, error) {
		limit, err := percentIn(value, 1, 100)
		spec.MaxUtilizationPercent = &limit
		return fmt.Sprintf("links up to %g%%", limit), err
	},
	"survivability": func(spec *v1alpha1.NetworkPlanSpec, value string) (_ string, err error) {
		spec.Backbone.Survivability, err = wordAmong(value, v1alpha1.Connected, v1alpha1.Biconnected, v1alpha1.Protected)
		return string(spec.Backbone.Survivability), err
	},
	"routing": func(spec *v1alpha1.NetworkPlanSpec, value string) (_ string, err error) {
		spec.Backbone.Routing, err = wordAmong(value, v1alpha1.UniquePaths, v1alpha1.ECMP)
		return string(spec.Backbone.Routing), err
	},
	"uplinks": func(spec *v1alpha1.NetworkPlanSpec, value string) (words string, err error) {
		spec.Access.Uplinks, words, err = uplinkCount(value, "uplink")
		spec.Aggregation.Uplinks = spec.Access.Uplinks
		return words, err
	},
	"access-uplinks": func(spec *v1alpha1.NetworkPlanSpec, value string) (words string, err error) {
		spec.Access.Uplinks, words, err = uplinkCount(value, "access uplink")
		return words, err
	},
	"aggregation-uplinks": func(spec *v1alpha1.NetworkPlanSpec, value string) (words string, err error) {
		spec.Aggregation.Uplinks, words, err = uplinkCount(value, "aggregation uplink")
		return words, err
	},
	"in":  forceIn,
	"out": forceOut,
}

// nextSetting finds the commas that part two settings. Any other may belong to a location's name.
var nextSetting = regexp.MustCompile(`,\s*[A-Za-z-]+\s*=`)

// Vary returns a copy of a spec, changed as in "growth=100,uplinks=2", and a name for the change.
// The spec's locations must be inline.
func Vary(original *v1alpha1.NetworkPlanSpec, variation string) (*v1alpha1.NetworkPlanSpec, string, error) {
	spec := original.DeepCopy()
	var (
		names []string
		seen  = map[string]bool{}
	)
	for _, part := range split(variation) {
		key, value, found := strings.Cut(part, "=")
		key, value = strings.ToLower(strings.TrimSpace(key)), strings.TrimSpace(value)
		set := settings[key]
		if !found || set == nil {
			return nil, "", fmt.Errorf("%s is not KEY=VALUE with one of the keys %s",
				textfile.Quote(part), strings.Join(slices.Sorted(maps.Keys(settings)), ", "))
		}
		subject := key
		if key == "in" || key == "out" {
			subject = "the level of " + textfile.Quote(value)
		}
		if seen[subject] {
			return nil, "", fmt.Errorf("sets %s twice; give each choice its own --vary", subject)
		}
		seen[subject] = true
		name, err := set(spec, value)
		if err != nil {
			return nil, "", fmt.Errorf("%s: %w", key, err)
		}
		names = append(names, name)
	}
	return spec, strings.Join(names, ", "), nil
}

func split(variation string) []string {
	var parts []string
	start := 0
	for _, match := range nextSetting.FindAllStringIndex(variation, -1) {
		parts = append(parts, variation[start:match[0]])
		start = match[0] + 1
	}
	return append(parts, variation[start:])
}

func percentIn(text string, least, most float64) (float64, error) {
	percent, err := strconv.ParseFloat(strings.TrimSuffix(text, "%"), 64)
	if err != nil || !(least <= percent && percent <= most) {
		return 0, fmt.Errorf("%s is not one percentage from %.0f to %.0f", textfile.Quote(text), least, most)
	}
	return percent, nil
}

func wordAmong[T ~string](text string, words ...T) (T, error) {
	for _, word := range words {
		if strings.EqualFold(string(word), text) {
			return word, nil
		}
	}
	return "", fmt.Errorf("%s is not one of %v", textfile.Quote(text), words)
}

func uplinkCount(text, noun string) (int32, string, error) {
	switch text {
	case "1":
		return 1, "one " + noun, nil
	case "2":
		return 2, "two " + noun + "s", nil
	}
	return 0, "", errors.New("a location has 1 uplink or 2")
}

func locationNamed(spec *v1alpha1.NetworkPlanSpec, name string) (*v1alpha1.Location, error) {
	hint := ""
	for i, l := range spec.Locations {
		if l.Name == name {
			return &spec.Locations[i], nil
		}
		if strings.EqualFold(l.Name, name) {
			hint = fmt.Sprintf("; did you mean %q?", l.Name)
		}
	}
	return nil, fmt.Errorf("the plan has no location %s%s", textfile.Quote(name), hint)
}

func forceIn(spec *v1alpha1.NetworkPlanSpec, name string) (string, error) {
	l, err := locationNamed(spec, name)
	if err != nil {
		return "", err
	}
	l.Levels, l.Parent = []v1alpha1.Level{v1alpha1.LevelBackbone}, ""
	return name + " in the backbone", nil
}

func forceOut(spec *v1alpha1.NetworkPlanSpec, name string) (string, error) {
	l, err := locationNamed(spec, name)
	if err != nil {
		return "", err
	}
	l.Levels = slices.DeleteFunc(l.Levels, func(level v1alpha1.Level) bool { return level == v1alpha1.LevelBackbone })
	if len(l.Levels) == 0 {
		l.Levels = []v1alpha1.Level{v1alpha1.LevelAccess}
	}
	return name + " out of the backbone", nil
}
