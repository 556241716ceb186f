package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/manifest"
)

// plan is one benchmark case.
type plan struct {
	name, group string
	limit       time.Duration
	// bestKnown is the cost of some valid design, or 0. No bound may exceed it.
	bestKnown float64
	// file holds the plan, or the public network that it is made from.
	file string
	// traffic is a file of measurements, or empty.
	traffic string
	// standIn generates a plan of the same kind, for when the reference plans are absent.
	standIn func() (*v1alpha1.NetworkPlan, error)
}

// available lists the reference plans, or else their generated stand-ins under names of their own,
// and the public networks.
func (b *bench) available() []plan {
	var plans []plan
	for _, p := range catalogue {
		p.file = filepath.Join(b.shared, "instances", p.name+".json")
		if p.group == "published" {
			p.file = filepath.Join(b.shared, "instances", "published", p.name+".json")
		}
		if p.traffic != "" {
			p.traffic = filepath.Join(b.data, p.traffic)
		}
		if !exists(p.file) {
			p.name, p.file, p.bestKnown = "generated-"+p.name, "", 0
		}
		if p.file != "" || p.standIn != nil {
			plans = append(plans, p)
		}
	}
	add := func(group, pattern string) {
		files, _ := filepath.Glob(filepath.Join(b.data, pattern))
		for _, file := range files {
			plans = append(plans, plan{name: stem(file), group: group, limit: 30 * time.Second, file: file})
		}
	}
	add("sndlib", "sndlib/native/*.txt")
	add("weights", "repetita/*.graph")
	return plans
}

func exists(path string) bool { _, err := os.Stat(path); return err == nil }

func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

func (b *bench) choosePlans() ([]plan, error) {
	var chosen []plan
	available := b.available()
	for _, word := range b.plans {
		found, err := match(available, word)
		if err != nil {
			return nil, err
		}
		for _, p := range found {
			if b.limit > 0 {
				p.limit = b.limit
			}
			if !slices.ContainsFunc(chosen, func(q plan) bool { return q.name == p.name && q.limit == p.limit }) {
				chosen = append(chosen, p)
			}
		}
	}
	return chosen, nil
}

// match returns the plans of a group, the first plan of a name, or the plan in a file.
func match(available []plan, word string) ([]plan, error) {
	switch {
	case word == "all":
		return available, nil
	case slices.Contains(groups, word):
		group := slices.DeleteFunc(slices.Clone(available), func(p plan) bool { return p.group != word })
		if len(group) == 0 {
			fmt.Fprintf(os.Stderr, "Skipping the %s plans, which need the -shared or the -data folder.\n", word)
		}
		return group, nil
	}
	var names []string
	for _, p := range available {
		if names = append(names, p.name); p.name == word || p.name == "generated-"+word {
			return []plan{p}, nil
		}
	}
	if exists(word) {
		return []plan{{name: stem(word), limit: time.Minute, file: word}}, nil
	}
	return nil, fmt.Errorf("-plans: %q is not a file, a group, or one of %s", word, strings.Join(names, ", "))
}

// manifestOf returns the path of the plan's manifest, which it writes into the folder if need be.
func (b *bench) manifestOf(ctx context.Context, p plan, folder string) (path string, err error) {
	var data []byte
	switch {
	case p.group == "sndlib":
		data, err = exec.CommandContext(ctx, b.binary, "import", "sndlib", p.file, "-o", "json").Output()
		if failed, ok := errors.AsType[*exec.ExitError](err); ok {
			err = fmt.Errorf("%w: %s", err, failed.Stderr)
		}
	case p.group == "weights":
		data, err = marshalled(readRepetita(p.file))
	case p.file == "":
		data, err = marshalled(p.standIn())
	default:
		return p.file, nil
	}
	if err != nil {
		return "", fmt.Errorf("making the plan: %w", err)
	}
	path = filepath.Join(folder, "plan.json")
	return path, os.WriteFile(path, data, 0o644)
}

func marshalled(made *v1alpha1.NetworkPlan, err error) ([]byte, error) {
	if err != nil {
		return nil, err
	}
	return manifest.Marshal(made, "json")
}
