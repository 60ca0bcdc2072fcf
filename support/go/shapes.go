package lembas

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"math/big"
	"reflect"
	"strings"
	"sync"
	"time"
)

// Ptr gives a pointer to a value, for an optional field or argument.
func Ptr[T any](value T) *T { return &value }

// Nullable is a value, null or, as the zero value, absent.
type Nullable[T any] struct {
	Value *T
	// Null tells null from absent when Value is nil.
	Null bool
}

// The first field of a generated struct has one of these types if the struct is not a JSON object.
type (
	unionShape struct{}
	tupleShape struct{}
)

type enumeration interface{ Known() bool }

// mixedEnumeration has both strings and numbers, so its values are JSON text.
type mixedEnumeration interface{ holdsJSON() }

var (
	timeType   = reflect.TypeFor[time.Time]()
	bigType    = reflect.TypeFor[big.Int]()
	bytesType  = reflect.TypeFor[[]byte]()
	mixedType  = reflect.TypeFor[mixedEnumeration]()
	ownPackage = reflect.TypeFor[unionShape]().PkgPath()
	shapes     sync.Map
)

func isNullable(t reflect.Type) bool {
	return strings.HasPrefix(t.Name(), "Nullable[") && t.PkgPath() == ownPackage
}

// shape is what the tags of a generated struct say.
type shape struct {
	union, tuple bool
	// discriminant is the field that tells a union's objects apart, if tagged is set.
	discriminant string
	tagged       bool
	members      []member
	names        map[string]bool
	// rest is the index of the field that takes what no member does, or -1.
	rest int
}

type member struct {
	index    int
	name     string
	optional bool
	// constant is the JSON of the only value allowed.
	constant string
	// when lists the values of the discriminant that choose this member.
	when []any
	// zero is the tree that the field's absence stands for, if any.
	zero any
	// alias is another name that the field is read by, if any.
	alias string
}

func shapeOf(t reflect.Type) *shape {
	if known, ok := shapes.Load(t); ok {
		return known.(*shape)
	}
	s := &shape{rest: -1, names: map[string]bool{}}
	for i := range t.NumField() {
		field := t.Field(i)
		switch {
		case field.Type == reflect.TypeFor[unionShape]():
			s.union = true
			s.discriminant, s.tagged = field.Tag.Lookup("by")
		case field.Type == reflect.TypeFor[tupleShape]():
			s.tuple = true
		case field.Tag.Get("holds") == "rest":
			s.rest = i
		default:
			name, flags, _ := strings.Cut(field.Tag.Get("json"), ",")
			if exact, ok := field.Tag.Lookup("wire"); ok {
				name = exact
			}
			when, _ := parseJSON([]byte(field.Tag.Get("when")))
			values, _ := when.([]any)
			zero, _ := parseJSON([]byte(field.Tag.Get("zero")))
			s.members = append(s.members, member{i, name, flags == "omitempty", field.Tag.Get("is"), values, zero, field.Tag.Get("alias")})
			s.names[name] = true
		}
	}
	shapes.Store(t, s)
	return s
}

// parseJSON gives a tree of maps, slices, strings, booleans, nil and [json.Number].
func parseJSON(text []byte) (tree any, err error) {
	reader := json.NewDecoder(bytes.NewReader(text))
	reader.UseNumber()
	if reader.Decode(&tree) == nil {
		if _, err := reader.Token(); err == io.EOF {
			return tree, nil
		}
	}
	return nil, errors.New("it is not JSON")
}

// printJSON prints such a tree, which cannot fail.
func printJSON(tree any) []byte {
	var text bytes.Buffer
	writer := json.NewEncoder(&text)
	writer.SetEscapeHTML(false)
	_ = writer.Encode(tree)
	return bytes.TrimSuffix(text.Bytes(), []byte("\n"))
}

func sameScalar(a, b any) bool {
	if first, ok := a.(json.Number); ok {
		second, _ := b.(json.Number)
		x, _ := first.Float64()
		y, err := second.Float64()
		return err == nil && x == y
	}
	return reflect.DeepEqual(a, b)
}
