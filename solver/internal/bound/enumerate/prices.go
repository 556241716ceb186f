package enumerate

import "math"

// With any prices on the arcs, a routing costs at least what each pair pays on its cheapest path, plus
// for each link the least that a size costs beyond the price of the load that it can take.

// worth is a size's cost less the price of the load that it can take.
func (st *state) worth(link int, size *Size) float64 {
	there, back := st.most[2*link], st.most[2*link+1]
	if size.Capacity < there {
		there = size.Capacity
	}
	if size.Capacity < back {
		back = size.Capacity
	}
	return size.Cost - st.prices[2*link]*there - st.prices[2*link+1]*back
}

func (s *Search) bestSize(st *state, link int) (best *Size, least float64) {
	least = math.Inf(1)
	sizes := s.links[link].Sizes[st.first[link] : st.last[link]+1]
	for k := range sizes {
		if worth := st.worth(link, &sizes[k]); worth < least {
			best, least = &sizes[k], worth
		}
	}
	s.Work += len(sizes)
	return best, least
}

// evaluate returns the bound of the state's prices. excess is its subgradient.
func (s *Search) evaluate(st *state, excess *arcValues) float64 {
	const rounding = 1e-12
	loads := st.decided
	for rest := st.open; len(rest) > 0; {
		own, least, arcs, i := &s.pairs[rest[0].pair], math.Inf(1), uint64(0), 0
		for ; i < len(rest) && rest[i].pair == rest[0].pair; i++ {
			if price := st.prices.price(rest[i].arcs, own); price < least {
				least, arcs = price, rest[i].arcs
			}
		}
		loads.carry(arcs, own)
		rest = rest[i:]
	}
	s.Work += 4*len(st.open) + 50
	bound, magnitude := 0.0, 0.0
	for i := range s.links {
		size, worth := s.bestSize(st, i)
		bound, magnitude = bound+worth, magnitude+math.Abs(size.Cost)
		for arc := 2 * i; arc < 2*i+2; arc++ {
			bound, magnitude = bound+st.prices[arc]*loads[arc], magnitude+st.prices[arc]*st.most[arc]
			excess[arc] = loads[arc] - min(size.Capacity, st.most[arc])
		}
	}
	return bound - rounding*magnitude
}

// ascend improves the prices by deflected subgradient steps towards the target, and returns their bound.
func (s *Search) ascend(st *state, steps int) float64 {
	var excess, direction arcValues
	best, bestPrices, share, arcs := math.Inf(-1), st.prices, 1.0, 2*len(s.links)
	for range steps {
		bound := s.evaluate(st, &excess)
		if bound >= s.Target {
			return bound
		}
		if bound > best {
			best, bestPrices = bound, st.prices
		} else {
			share *= 1 - 3/float64(steps+2)
		}
		squares := 0.0
		for arc := range arcs {
			if direction[arc] = deflection*direction[arc] + excess[arc]; st.prices[arc] == 0 && direction[arc] < 0 {
				direction[arc] = 0
			}
			squares += direction[arc] * direction[arc]
		}
		step := share * (s.Target + overshoot*math.Abs(s.Target) - bound) / squares
		if !(step < math.MaxFloat32) {
			break
		}
		for arc := range arcs {
			st.prices[arc] = max(0, st.prices[arc]+step*direction[arc])
		}
	}
	st.prices = bestPrices
	return best
}

// dropDear drops the paths and sizes that would raise the bound by more than the slack.
func (s *Search) dropDear(st *state, slack float64) (dropped bool) {
	kept := st.open[:0]
	for rest := st.open; len(rest) > 0; {
		paths := ofPair(rest)
		rest = rest[len(paths):]
		own, least := &s.pairs[paths[0].pair], math.Inf(1)
		for i := range paths {
			paths[i].surcharge = st.prices.price(paths[i].arcs, own)
			least = min(least, paths[i].surcharge)
		}
		for i := range paths {
			if paths[i].surcharge -= least; paths[i].surcharge <= slack {
				kept = append(kept, paths[i])
			}
		}
	}
	s.Work += 5 * len(st.open)
	dropped, st.open = len(kept) < len(st.open), kept
	for i, l := range s.links {
		_, least := s.bestSize(st, i)
		for st.worth(i, &l.Sizes[st.last[i]]) > least+slack {
			st.last[i]--
			dropped = true
		}
		for st.worth(i, &l.Sizes[st.first[i]]) > least+slack {
			st.first[i]++
		}
	}
	return dropped
}
