// Package report shows a design as one self-contained HTML page, or as an SVG map.
package report

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"math"
	"strings"
	"time"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/export"
	"github.com/netplanner/netplanner/internal/report/netmap"
	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/solver/model"
)

// Input is what a report shows.
type Input struct {
	// Network's evaluation includes the failure analysis. Its design may have faults, but must not
	// be malformed.
	export.Network
	// Result describes the same design, and adds its name, proof and faults.
	Result *result.Result
	// Previous, if set, is the result to compare with.
	Previous *result.Result
	// AsInstalled tells that the design is the plan's installed network, and no proposal.
	AsInstalled bool
	// Costs, GrowthPercent and Statistic are the plan's. Statistic is empty without measurements.
	Costs         v1alpha1.CostUnits
	GrowthPercent float64
	Statistic     v1alpha1.Statistic
	// Date is when the report is written, and Version that of netplanner.
	Date    time.Time
	Version string
}

//go:embed assets
var assets embed.FS

// scripts are joined in this order, and share one scope.
var scripts = []string{"data.js", "routing.js", "traffic.js", "routes.js", "view.js", "outage.js", "failure.js", "path.js", "pointer.js", "tables.js"}

// WriteHTML writes the whole report.
func WriteHTML(w io.Writer, in Input) error { return render(w, "page", newView(in, true)) }

// WriteSVG writes the map alone, with its key figures and legend.
func WriteSVG(w io.Writer, in Input) error { return render(w, "poster", newView(in, false)) }

func render(w io.Writer, name string, v any) error {
	templates, err := template.New("").Funcs(template.FuncMap{
		"add":     func(a, b float64) float64 { return math.Round((a+b)*100) / 100 },
		"times":   func(a, b int) int { return a * b },
		"count":   count,
		"number":  number,
		"percent": percent,
		"day":     day,
		"fit":     fit,
		"lower":   strings.ToLower,
		"upper":   strings.ToUpper,
		"style":   style,
	}).ParseFS(assets, "assets/*.tmpl")
	if err != nil {
		return err
	}
	return templates.ExecuteTemplate(w, name, v)
}

// view is what the templates see.
type view struct {
	Input
	Map *netmap.Map
	// Basemap is nil where the map has no land to show.
	Basemap     *netmap.Basemap
	Interactive bool

	failures     []failure
	failureIndex map[model.Failure]int
	// changes is nil if there is nothing to compare with.
	changes *result.Diff
}

func newView(in Input, interactive bool) *view {
	v := &view{Input: in, Interactive: interactive}
	v.Problem = withPrintableNames(in.Problem)
	v.Map = netmap.New(v.Problem, v.Design, v.Evaluation)
	v.listFailures()
	v.findChanges(in.Problem)
	// The edges of the land must stay out of sight: in the page, wherever the reader pans to.
	const beyond, pastTheFrame = 4, 200
	if interactive {
		v.Basemap = v.Map.Basemap(v.Map.Width/2+pastTheFrame, (v.Map.Height+pastTheFrame)/2)
	} else {
		v.Basemap = v.Map.Basemap(beyond, v.MapTop()+beyond)
	}
	return v
}

func style() (template.CSS, error) {
	style, err := assets.ReadFile("assets/style.css")
	return template.CSS(style), err
}

// Script is the page's one script.
func (*view) Script() (template.JS, error) {
	var joined strings.Builder
	for _, name := range scripts {
		script, err := assets.ReadFile("assets/" + name)
		if err != nil {
			return "", err
		}
		joined.Write(script)
	}
	// Browsers hash a script after dropping carriage returns, which a checkout may have added.
	return template.JS(strings.ReplaceAll(joined.String(), "\r", "")), nil
}

// Policy lets the page run its own script and load nothing, whatever a name might hold.
func (v *view) Policy() (string, error) {
	script, err := v.Script()
	hash := sha256.Sum256([]byte(script))
	return fmt.Sprintf("default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-%s'", base64.StdEncoding.EncodeToString(hash[:])), err
}
