package routing

// A link's length is its weight in the high bits and noise in the low ones, so that paths are
// unique in length even where they tie in weight.
const (
	weightShift = 34
	noiseBits   = 24
	noPath      = int64(1) << 61
)

func lengthOf(e, weight int) int64 {
	if weight == 0 {
		return 0
	}
	noise := uint64(e+1) * 0x9e3779b97f4a7c15
	noise = (noise ^ noise>>30) * 0xbf58476d1ce4e5b9
	noise = (noise ^ noise>>27) * 0x94d049bb133111eb
	return int64(weight)<<weightShift | int64(noise>>(64-noiseBits))
}

// AllPairs keeps one shortest path between every two nodes, and the loads that they cause, while
// links with symmetric weights change. A change costs time in proportion to the pairs whose paths it
// moves.
type AllPairs struct {
	Graph
	// Work counts the effort so far, in units of a few nanoseconds.
	Work int

	nodes   *Set
	traffic *Traffic
	size    int
	// routes holds the route from s to t at s·size + t.
	routes []route
	length []int64
	load   []float64

	// The logs let RollBack return to a mark. Pairs from index carried on await their traffic.
	pairLog []savedPair
	linkLog []savedLength
	loadLog []savedLinkLoad
	carried int

	nearA, nearB, moved, queue []int
	queued                     []bool
}

// route is a shortest path, which ends with an arc from the node before, and the traffic booked on it.
type route struct {
	length      int64
	flow        float64
	arc, before int32
}

// NewAllPairs returns a routing with no links built, of the traffic between some of size nodes.
func NewAllPairs(size int, ends [][2]int, nodes *Set, traffic *Traffic) *AllPairs {
	return &AllPairs{
		Graph: *NewEmptyGraph(size, ends), nodes: nodes, traffic: traffic, size: size, routes: make([]route, size*size),
		length: make([]int64, len(ends)), load: make([]float64, 2*len(ends)), queued: make([]bool, size),
	}
}

func (r *AllPairs) row(s int) []route { return r.routes[s*r.size : (s+1)*r.size] }

// Distance returns the weight of the path between two nodes, or a huge number if there is none.
func (r *AllPairs) Distance(s, t int) int { return int(r.row(s)[t].length >> weightShift) }

// Weight returns a link's weight, or 0.
func (r *AllPairs) Weight(e int) int { return int(r.length[e] >> weightShift) }

// Reset removes all links.
func (r *AllPairs) Reset() {
	r.Commit()
	r.Clear()
	clear(r.length)
	for i := range r.routes {
		r.routes[i] = route{length: noPath}
	}
	for s := range r.size {
		r.row(s)[s].length = 0
	}
	r.Work += len(r.routes) / 4
}

// SetWeight changes a link, where 0 removes it. The moved pairs carry nothing until Carry is called.
// The nodes must include every end of a link.
func (r *AllPairs) SetWeight(e, weight int) {
	old, length := r.length[e], lengthOf(e, weight)
	if length == old {
		return
	}
	r.linkLog = append(r.linkLog, savedLength{e, old})
	r.length[e] = length
	r.place(e, length)
	if old == 0 {
		r.load[2*e], r.load[2*e+1] = 0, 0
	}
	if old == 0 || length != 0 && length < old {
		r.shorten(e, length)
	} else {
		r.lengthen(e, old)
	}
}

// Ties counts the links that end a second path of the least weight, and adds them to a set.
func (r *AllPairs) Ties(tied *Set) (ties int) {
	for _, e := range r.Links.Members {
		fromA, fromB, weight := r.row(r.Ends[e][0]), r.row(r.Ends[e][1]), r.length[e]>>weightShift
		for _, s := range r.nodes.Members {
			near, far := min(fromA[s].length, fromB[s].length), max(fromA[s].length, fromB[s].length)
			if near>>weightShift+weight == far>>weightShift && near+r.length[e] != far {
				ties++
				tied.Put(e, true)
			}
		}
	}
	r.Work += len(r.Links.Members) * len(r.nodes.Members)
	return ties
}
