package store

import (
	"context"
	"encoding/json"
	"fmt"

	corev1 "k8s.io/api/core/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/result"
)

// maxResultBytes limits a result whose size no status vouches for.
const maxResultBytes = 48 << 20

// PackResult prepares a result for storing.
func PackResult(r *result.Result) (*Blob, error) {
	content, err := json.Marshal(r)
	if err != nil {
		return nil, err
	}
	return Pack(ResultKey, content), nil
}

// ReadResult returns a stored result.
func ReadResult(ctx context.Context, c client.Reader, namespace string, ref v1alpha1.StoredData) (*result.Result, error) {
	content, err := Read(ctx, c, namespace, ResultKey, ref)
	if err != nil {
		return nil, err
	}
	return result.Parse(content)
}

// ReadUncheckedResult returns whatever result is stored under a name, for want of a reference to
// check it against. The error is ErrLost unless the API server is at fault.
func ReadUncheckedResult(ctx context.Context, c client.Reader, namespace, name string) (*result.Result, error) {
	const mostShards = 16
	var content, compressed []byte
	for _, shardName := range Names(v1alpha1.StoredData{ConfigMap: name, Shards: mostShards}) {
		var shard corev1.ConfigMap
		if err := c.Get(ctx, client.ObjectKey{Namespace: namespace, Name: shardName}, &shard); apierrors.IsNotFound(err) {
			break
		} else if err != nil {
			return nil, err
		}
		content = append(content, shard.Data[ResultKey]...)
		compressed = append(compressed, shard.BinaryData[ResultKey+".gz"]...)
	}
	if len(compressed) > 0 {
		content, _ = decompress(compressed, maxResultBytes) // What is damaged does not parse.
	}
	if r := parseResult(content); r != nil {
		return r, nil
	}
	return nil, fmt.Errorf("ConfigMap %q was %w", name, ErrLost)
}

// parseResult returns nil for anything but a result in JSON. YAML's aliases could multiply its size.
func parseResult(content []byte) *result.Result {
	if !json.Valid(content) {
		return nil
	}
	r, _ := result.Parse(content) // It is nil after an error.
	return r
}
