package lembas

import (
	"reflect"
	"slices"
)

// fit measures how well a tree suits a type: the fields that were kept, and the values that were not known.
type fit struct{ kept, unknown int }

func (f fit) beats(other fit) bool {
	return f.kept > other.kept || f.kept == other.kept && f.unknown < other.unknown
}

// attempt is one object or array read as one union. Remembering it keeps nested unions from taking exponential time.
type attempt struct {
	tree  uintptr
	union reflect.Type
}

type outcome struct {
	value reflect.Value
	fit   fit
}

func (d *decoder) union(tree any, v reflect.Value, s *shape) *misfit {
	if tree == nil {
		return &misfit{problem: "cannot be null"}
	}
	if object, ok := tree.(map[string]any); ok && s.tagged {
		if tag, ok := object[s.discriminant]; ok {
			for _, m := range s.members {
				if slices.ContainsFunc(m.when, func(value any) bool { return sameScalar(value, tag) }) {
					return d.member(tree, v, m)
				}
			}
			d.fit.unknown++
			v.Field(s.rest).SetBytes(printJSON(tree))
			return nil
		}
		if !slices.ContainsFunc(s.members, func(m member) bool { return v.Field(m.index).Kind() == reflect.Map }) {
			return (&misfit{problem: "is required"}).inField(s.discriminant)
		}
	}
	before := d.fit
	best := d.bestMember(tree, v.Type(), s)
	v.Set(best.value)
	d.fit = fit{before.kept + best.fit.kept, before.unknown + best.fit.unknown}
	return nil
}

func (d *decoder) bestMember(tree any, union reflect.Type, s *shape) (best outcome) {
	if node := reflect.ValueOf(tree); (node.Kind() == reflect.Map || node.Kind() == reflect.Slice) && node.Len() > 0 {
		key := attempt{node.Pointer(), union}
		if known, ok := d.tried[key]; ok {
			return known
		}
		if d.tried == nil {
			d.tried = map[attempt]outcome{}
		}
		defer func() { d.tried[key] = best }()
	}
	for _, m := range s.members {
		d.fit = fit{}
		value := reflect.New(union).Elem()
		if d.member(tree, value, m) == nil && (!best.value.IsValid() || d.fit.beats(best.fit)) {
			best = outcome{value, d.fit}
		}
	}
	if !best.value.IsValid() {
		best = outcome{reflect.New(union).Elem(), fit{unknown: 1}}
		best.value.Field(s.rest).SetBytes(printJSON(tree))
	}
	return best
}
