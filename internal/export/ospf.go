package export

import (
	"cmp"
	"embed"
	"errors"
	"fmt"
	"net/netip"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"text/template"
)

// Dialect is a router's configuration language.
type Dialect string

// The dialects.
const (
	FRR   Dialect = "frr"
	BIRD  Dialect = "bird"
	Junos Dialect = "junos"
	IOSXR Dialect = "iosxr"
)

// Protocol is an interior gateway protocol.
type Protocol string

// The protocols. The metrics of IS-IS are the design's weights.
const (
	OSPF Protocol = "ospf"
	ISIS Protocol = "isis"
)

// OSPFOptions fit the configuration to a network.
type OSPFOptions struct {
	Dialect Dialect
	// Protocol defaults to OSPF. Level is that of IS-IS, 1 or 2.
	Protocol   Protocol
	Level      int
	Interfaces InterfaceMap
	// Area is a number or a dotted quad. Process names the instance, where the dialect has names.
	Area, Process string
	// Loopback, if set, is announced as a passive interface.
	Loopback string
	// CostsOnly leaves out all but the costs, for routers that run OSPF already.
	CostsOnly bool
	// Uplinks extends the protocol to every location, at costs that keep backups idle.
	Uplinks bool
	// DefaultExit, if set, names the exit whose locations announce the default route.
	DefaultExit string
}

// RouterConfig is the configuration of one router.
type RouterConfig struct {
	Router string
	// File is a plain file name, unique among the routers.
	File, Text string
	// Unmapped lists the neighbours whose interface has a made-up name.
	Unmapped []string
}

//go:embed *.tmpl
var dialectSources embed.FS

var dialects = template.Must(template.New("").Funcs(template.FuncMap{
	"comment": commentText, "constant": birdConstant, "marked": marked,
}).ParseFS(dialectSources, "*.tmpl"))

// page is what a template fills in.
type page struct {
	OSPFOptions
	router
	// Mark starts a comment.
	Mark string
}

func marked(mark string, p page) page {
	p.Mark = mark
	return p
}

// Default reports whether the router announces the default route.
func (p page) Default() bool { return slices.Contains(p.Exits, p.DefaultExit) }

// CircuitType is the IS-IS level as FRR and IOS XR spell it.
func (p page) CircuitType() string { return [...]string{1: "level-1", 2: "level-2-only"}[p.Level] }

// OtherLevel is the IS-IS level that is not used.
func (p page) OtherLevel() int { return 3 - p.Level }

// birdConstant names the cost of an interface. BIRD takes the first interface clause that matches
// and never merges two, so a clause of ours would be ignored or would displace the user's.
func birdConstant(name string) string {
	if processName.MatchString(name) {
		return "cost_" + name
	}
	return "'cost_" + strings.ReplaceAll(name, "/", ":") + "'"
}

// OSPF returns the configuration of each router, in the order of the locations.
func (n Network) OSPF(options OSPFOptions) ([]RouterConfig, error) {
	options.Protocol = cmp.Or(options.Protocol, OSPF)
	routers := n.routers(options.Interfaces, options.Uplinks)
	if err := cmp.Or(options.checkFeatures(routers), options.check(routers)); err != nil {
		return nil, err
	}
	var configs []RouterConfig
	files := namespace{}
	for _, r := range routers {
		var text strings.Builder
		err := dialects.ExecuteTemplate(&text, fmt.Sprintf("%s-%s", options.Dialect, options.Protocol), page{OSPFOptions: options, router: r})
		if err != nil {
			return nil, err
		}
		config := RouterConfig{Router: r.Name, File: files.claim(slug(r.Name), 63) + ".conf", Text: text.String()}
		for _, p := range r.Ports {
			if !p.mapped {
				config.Unmapped = append(config.Unmapped, p.Neighbor)
			}
		}
		configs = append(configs, config)
	}
	return configs, nil
}

var (
	processName = regexp.MustCompile(`^[A-Za-z0-9_]{1,32}$`)
	// No spaces, quotes or wildcards: a name stays one word and means one interface.
	interfaceName    = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9._/:-]{0,62}$`)
	errInterfaceName = errors.New("is not an interface name of up to 63 letters, digits and the signs . _ / : -")
)

// maxKernelName is the longest interface name on Linux and the BSDs.
const maxKernelName = 15

func (o OSPFOptions) checkFeatures(routers []router) error {
	switch {
	case o.Protocol == ISIS && o.Dialect == BIRD:
		return errors.New("BIRD has no IS-IS")
	case o.Protocol == ISIS && o.Level != 1 && o.Level != 2:
		return fmt.Errorf("the IS-IS level is 1 or 2, not %d", o.Level)
	case o.DefaultExit == "":
	case o.CostsOnly:
		return errors.New("a default route is more than the costs; leave out --costs-only or --default-exit")
	case !slices.ContainsFunc(routers, func(r router) bool { return slices.Contains(r.Exits, o.DefaultExit) }):
		return fmt.Errorf("the plan has no exit named %q", o.DefaultExit)
	}
	return nil
}

func (o OSPFOptions) check(routers []router) error {
	_, notNumber := strconv.ParseUint(o.Area, 10, 32)
	if quad, err := netip.ParseAddr(o.Area); notNumber != nil && (err != nil || !quad.Is4()) {
		return fmt.Errorf("the area %q is neither a number nor of the form 0.0.0.0", o.Area)
	}
	if !processName.MatchString(o.Process) {
		return fmt.Errorf("the process name %q is not 1 to 32 letters, digits and underscores", o.Process)
	}
	if o.Loopback != "" {
		if err := o.checkInterface(o.Loopback); err != nil {
			return fmt.Errorf("loopback: %w", err)
		}
	}
	for _, r := range routers {
		use := map[string]string{o.Loopback: "the loopback"}
		for _, p := range r.Ports {
			if err := o.checkInterface(p.Name); err != nil {
				return fmt.Errorf("from %q to %q: %w", r.Name, p.Neighbor, err)
			}
			if other, taken := use[p.Name]; taken {
				return fmt.Errorf("interface %s of %q is both %s and the link to %q", p.Name, r.Name, other, p.Neighbor)
			}
			use[p.Name] = fmt.Sprintf("the link to %q", p.Neighbor)
		}
	}
	return nil
}

func (o OSPFOptions) checkInterface(name string) error {
	switch {
	case !interfaceName.MatchString(name):
		return fmt.Errorf("%.80q %w", name, errInterfaceName)
	case o.Dialect == Junos && name == "all":
		return fmt.Errorf("to Junos, the interface name %q means every interface", name)
	case (o.Dialect == FRR || o.Dialect == BIRD) && len(name) > maxKernelName:
		return fmt.Errorf("the interface name %q is longer than the kernel's %d characters", name, maxKernelName)
	}
	return nil
}
