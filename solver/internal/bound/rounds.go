package bound

import (
	"math"

	"github.com/netplanner/netplanner/solver/internal/bound/program"
	"github.com/netplanner/netplanner/solver/internal/bound/relax"
)

// separate returns the rows to add, or none once more of them are not worth their time.
func (w *Worker) separate(n *node, cutoff float64) []*program.Row {
	p := &w.point
	tailingOff := n.progress.tailingOff(w.lp.Bound, cutoff, n.tailingRule())
	// Every part of a divided search repeats the top of the tree, so cuts there wait for the part that owns the node.
	tailingOff = tailingOff || n.depth > 0 && w.tree.division.pending.Load()
	// Integral links are taken for a backbone and an integral point for a design, so they must meet every rule.
	if tailingOff && (!p.Decided || !p.LinksIntegral()) || n.progress.rounds > mostRounds {
		return nil
	}
	var rows []*program.Row
	ask := func(separators []relax.Separator) {
		for _, s := range separators {
			rows = append(rows, s.Separate(p)...)
		}
	}
	ask(w.separators.Model)
	if n.routing != nil && (!tailingOff || p.Integral()) {
		p.Routing = &relax.Routing{Edges: n.routing.edges, Arcs: n.routing.decisions.Known().Arcs}
		ask(w.separators.Paths)
	}
	// Without paths to branch on, an integral point that no row cuts off may end the proof.
	if tailingOff && (w.decidesPaths() || !p.Integral()) {
		return rows
	}
	brokenRules := len(rows)
	ask(w.separators.Exits)
	if len(rows)-brokenRules > enoughExitRows && p.ExitsDominate() {
		return rows
	}
	if brokenRules < mostBrokenRules+p.IntegerColumns/columnsPerBrokenRule {
		ask(w.separators.Capacity)
	}
	switch {
	case n.routing != nil:
	case n.progress.first || p.Decided && p.LinksIntegral():
		ask(w.separators.Dear)
	default:
		rows = append(rows, w.rations.separate(p, w.lp.X)...)
	}
	return rows
}

// dropIdle removes the rows that have been slack for some rounds: more in a small program, fewer in a huge one.
func dropIdle(s *program.State, rounds int) {
	switch rows, terms := s.Size(); {
	case terms > mostTerms:
		rounds = 0
	case rows <= fewRows:
		rounds += spareRounds
	}
	s.DropIdle(rounds)
}

func (n *node) tailingRule() tailingRule {
	switch {
	case n.depth == 0:
		// The root's rows serve every node, so it goes on while half as many rounds again still pay.
		return tailingRule{max(rootRule.rounds, n.progress.judgedAt/2), rootRule.share}
	case n.progress.first:
		return firstRule
	case n.relaxation.Decided:
		return decidedRule
	default:
		return undecidedRule
	}
}

// progress follows the rounds of cuts at one node.
type progress struct {
	// first marks a node that has no cuts of its parent to start from.
	first            bool
	rounds, failures int
	// The bound was last judged in round judgedAt, when it stood at judged.
	judgedAt int
	judged   float64
	ended    bool
}

// tailingOff records a round's bound, and reports whether the last rounds closed too little of the gap.
func (p *progress) tailingOff(bound, cutoff float64, rule tailingRule) bool {
	p.rounds++
	if !p.ended && (p.judgedAt == 0 || p.rounds >= p.judgedAt+rule.rounds) {
		gap := min(cutoff-bound, widestGap*math.Abs(bound))
		p.ended = p.judgedAt > 0 && bound-p.judged <= rule.share*gap
		p.judgedAt, p.judged = p.rounds, bound
	}
	return p.ended
}
