package verify

type queued struct{ node, key int }

// queue is a binary heap of nodes, least key first. With container/heap, whose calls are not
// inlined, it dominates the failure analysis.
type queue []queued

func (q *queue) add(node, key int) {
	heap := append(*q, queued{})
	at := len(heap) - 1
	for at > 0 && heap[(at-1)/2].key > key {
		heap[at] = heap[(at-1)/2]
		at = (at - 1) / 2
	}
	heap[at] = queued{node, key}
	*q = heap
}

func (q *queue) take() queued {
	heap := *q
	size := len(heap) - 1
	top, last := heap[0], heap[size]
	at := 0
	for child := 1; child < size; child = 2*at + 1 {
		if heap[child+1].key < heap[child].key {
			child++
		}
		if heap[child].key >= last.key {
			break
		}
		heap[at] = heap[child]
		at = child
	}
	heap[at] = last
	*q = heap[:size]
	return top
}
