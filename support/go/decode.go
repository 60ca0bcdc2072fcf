package lembas

import (
	"encoding/base64"
	"encoding/json"
	"math"
	"math/big"
	"reflect"
	"strings"
	"time"
)

// decoder fills zero values from a JSON tree.
type decoder struct {
	fit   fit
	tried map[attempt]outcome
	proto bool
}

func unmarshal[T any](text []byte, target *T) error {
	_, proto := any(target).(protoMessage)
	return decode(text, target, proto)
}

// decode leaves the target as it was if the text does not fit.
func decode[T any](text []byte, target *T, proto bool) error {
	tree, err := parseJSON(text)
	if err != nil {
		return err
	}
	var value T
	if wrong := (&decoder{proto: proto}).read(tree, reflect.ValueOf(&value).Elem()); wrong != nil {
		return wrong
	}
	*target = value
	return nil
}

func mustBe(what string) *misfit { return &misfit{problem: "must be " + what} }

func (d *decoder) read(tree any, v reflect.Value) *misfit {
	_, isNumber := tree.(json.Number)
	if tree == nil && (v.Kind() == reflect.Slice || v.Kind() == reflect.Map) || isNumber && v.Type() == bigType {
		// Null reads as empty and a number as a bigint, but a union prefers a member that holds it as it is.
		d.fit.unknown++
	}
	switch t := v.Type(); {
	case t == timeType || t == bigType || t == bytesType:
		return readText(tree, v.Addr().Interface())
	case isNullable(t):
		if tree == nil {
			v.Field(1).SetBool(true)
			return nil
		}
		return d.read(tree, v.Field(0))
	}
	switch v.Kind() {
	case reflect.Pointer:
		if tree == nil && v.Type().Elem() != bigType {
			return nil
		}
		v.Set(reflect.New(v.Type().Elem()))
		return d.read(tree, v.Elem())
	case reflect.Interface:
		if json.Unmarshal(printJSON(tree), v.Addr().Interface()) != nil {
			return &misfit{problem: "holds a number that is too large"}
		}
		return nil
	case reflect.Slice:
		items, ok := tree.([]any)
		if !ok && tree != nil {
			return mustBe("an array")
		}
		return d.items(items, 0, v)
	case reflect.Map:
		object, ok := tree.(map[string]any)
		if !ok && tree != nil {
			return mustBe("an object")
		}
		return d.entries(object, nil, v)
	case reflect.Struct:
		s := shapeOf(v.Type())
		if s.union {
			return d.union(tree, v, s)
		}
		if s.tuple {
			return d.tuple(tree, v, s)
		}
		return d.object(tree, v, s)
	}
	if d.proto && readProtoScalar(tree, v) {
		return nil
	}
	wrong := readScalar(tree, v)
	if value, ok := v.Addr().Interface().(enumeration); ok && !value.Known() {
		d.fit.unknown++
	}
	return wrong
}

// readText reads the types that JSON holds as strings.
func readText(tree any, target any) *misfit {
	text, isText := tree.(string)
	var err error
	switch target := target.(type) {
	case *time.Time:
		if *target, err = time.Parse(time.RFC3339, strings.ToUpper(text)); err != nil {
			return mustBe("a date and time")
		}
	case *big.Int:
		if _, ok := target.SetString(spell(tree, "text"), 10); !ok {
			return mustBe("an integer")
		}
	case *[]byte:
		encoding := base64.RawStdEncoding
		if strings.ContainsAny(text, "-_") {
			encoding = base64.RawURLEncoding
		}
		if *target, err = encoding.DecodeString(strings.TrimRight(text, "=")); err != nil || !isText && tree != nil {
			return mustBe("base64")
		}
	}
	return nil
}

func readScalar(tree any, v reflect.Value) *misfit {
	text, isText := tree.(string)
	number, isNumber := tree.(json.Number)
	switch {
	case v.Kind() == reflect.Bool:
		flag, ok := tree.(bool)
		if !ok {
			return mustBe("a boolean")
		}
		v.SetBool(flag)
	case v.Kind() == reflect.String:
		if v.Type().Implements(mixedType) && (isText || isNumber) {
			text = string(printJSON(tree))
		} else if !isText {
			return mustBe("a string")
		}
		v.SetString(text)
	case v.CanFloat():
		value, err := number.Float64()
		if err != nil || v.OverflowFloat(value) {
			return mustBe("a number that fits " + v.Kind().String())
		}
		v.SetFloat(value)
	default:
		whole, err := number.Int64()
		if value, inexact := number.Float64(); err != nil && inexact == nil && value == math.Trunc(value) && math.Abs(value) < 1<<53 {
			whole, err = int64(value), nil
		}
		if err == nil && v.CanInt() && !v.OverflowInt(whole) {
			v.SetInt(whole)
		} else if err == nil && v.CanUint() && whole >= 0 && !v.OverflowUint(uint64(whole)) {
			v.SetUint(uint64(whole))
		} else {
			return mustBe("an integer that fits " + v.Kind().String())
		}
	}
	return nil
}

func (d *decoder) items(items []any, from int, v reflect.Value) *misfit {
	v.Set(reflect.MakeSlice(v.Type(), len(items)-from, len(items)-from))
	for i, item := range items[from:] {
		if wrong := d.read(item, v.Index(i)); wrong != nil {
			return wrong.inItem(from + i)
		}
	}
	return nil
}

func (d *decoder) entries(object map[string]any, except map[string]bool, v reflect.Value) *misfit {
	v.Set(reflect.MakeMapWithSize(v.Type(), len(object)))
	for name, tree := range object {
		if except[name] {
			continue
		}
		key, value := reflect.New(v.Type().Key()).Elem(), reflect.New(v.Type().Elem()).Elem()
		var spelt any = name
		if key.Kind() != reflect.String || key.Type().Implements(mixedType) && name != "" && json.Valid([]byte(name)) && strings.Contains("-0123456789", name[:1]) {
			spelt = json.Number(name)
		}
		wrong := d.read(spelt, key)
		if wrong == nil {
			wrong = d.read(tree, value)
		}
		if wrong != nil {
			return wrong.inField(name)
		}
		v.SetMapIndex(key, value)
		d.fit.kept++
	}
	return nil
}

func (d *decoder) object(tree any, v reflect.Value, s *shape) *misfit {
	object, ok := tree.(map[string]any)
	if !ok {
		return mustBe("an object")
	}
	for _, m := range s.members {
		value, present := object[m.name]
		if !present && m.alias != "" {
			value, present = object[m.alias]
		}
		if value == nil && m.zero != nil {
			value, present = m.zero, true
		}
		if !present && !m.optional {
			return (&misfit{problem: "is required"}).inField(m.name)
		}
		if present {
			if wrong := d.member(value, v, m); wrong != nil {
				return wrong.inField(m.name)
			}
			d.fit.kept++
		}
	}
	if s.rest >= 0 {
		return d.entries(object, s.names, v.Field(s.rest))
	}
	return nil
}

func (d *decoder) member(tree any, parent reflect.Value, m member) *misfit {
	field := parent.Field(m.index)
	if m.constant != "" {
		if constant, _ := parseJSON([]byte(m.constant)); !sameScalar(constant, tree) {
			return mustBe(m.constant)
		}
	}
	if !field.CanSet() || tree == nil && m.optional && !isNullable(field.Type()) {
		return nil
	}
	return d.read(tree, field)
}

func (d *decoder) tuple(tree any, v reflect.Value, s *shape) *misfit {
	items, ok := tree.([]any)
	if !ok {
		return mustBe("an array")
	}
	for i, m := range s.members {
		if i < len(items) {
			if wrong := d.member(items[i], v, m); wrong != nil {
				return wrong.inItem(i)
			}
		} else if !m.optional {
			return (&misfit{problem: "is required"}).inItem(i)
		}
	}
	if len(items) <= len(s.members) {
		return nil
	}
	if s.rest < 0 {
		d.fit.unknown++
		return nil
	}
	return d.items(items, len(s.members), v.Field(s.rest))
}
