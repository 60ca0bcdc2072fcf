package lembas

import (
	"encoding/base64"
	"encoding/json"
	"math/big"
	"reflect"
	"time"
	"unicode/utf8"
)

// encoder turns values into JSON trees, and sets aside those that travel outside the JSON.
type encoder struct {
	depth   int
	content *Content
	files   []formFile
	proto   bool
}

func marshal(value any) ([]byte, error) {
	_, proto := value.(protoMessage)
	tree, wrong := (&encoder{proto: proto}).write(reflect.ValueOf(value))
	if wrong != nil {
		return nil, wrong
	}
	return printJSON(tree), nil
}

func (e *encoder) write(v reflect.Value) (any, *misfit) {
	if !v.IsValid() {
		return nil, nil
	}
	e.depth++
	defer func() { e.depth-- }()
	if e.depth > 5000 {
		return nil, &misfit{problem: "is nested too deeply, or holds itself"}
	}
	if e.proto {
		if tree, ok := writeProtoScalar(v); ok {
			return tree, nil
		}
	}
	switch t := v.Type(); {
	case t == timeType:
		return v.Interface().(time.Time).UTC().Format(time.RFC3339Nano), nil
	case t == bigType:
		return Ptr(v.Interface().(big.Int)).String(), nil
	case t == bytesType:
		return base64.StdEncoding.EncodeToString(v.Bytes()), nil
	case isNullable(t):
		return e.write(v.Field(0))
	case t.Kind() == reflect.String && t.Implements(mixedType):
		return writeForeign(json.RawMessage(v.String()))
	}
	switch v.Kind() {
	case reflect.Pointer:
		return e.write(v.Elem())
	case reflect.String:
		if !utf8.ValidString(v.String()) {
			return nil, &misfit{problem: "is not valid UTF-8"}
		}
		return v.String(), nil
	case reflect.Slice:
		return e.appendItems(make([]any, 0, v.Len()), v)
	case reflect.Map:
		return e.entries(v)
	case reflect.Struct:
		s := shapeOf(v.Type())
		if s.union {
			return e.union(v, s)
		}
		if s.tuple {
			return e.tuple(v, s)
		}
		return e.object(v, s)
	}
	return writeForeign(v.Interface())
}

// writeForeign leaves a value to the standard library.
func writeForeign(value any) (any, *misfit) {
	text, err := json.Marshal(value)
	if err != nil {
		return nil, &misfit{problem: "cannot be written as JSON (" + err.Error() + ")"}
	}
	if text[0] == '-' || text[0] >= '0' && text[0] <= '9' {
		return json.Number(text), nil
	}
	tree, err := parseJSON(text)
	if err != nil {
		return nil, &misfit{problem: "is nested too deeply"}
	}
	return tree, nil
}

func (e *encoder) appendItems(items []any, v reflect.Value) ([]any, *misfit) {
	for i := range v.Len() {
		item, wrong := e.write(v.Index(i))
		if wrong != nil {
			return nil, wrong.inItem(len(items))
		}
		items = append(items, item)
	}
	return items, nil
}

func (e *encoder) entries(v reflect.Value) (map[string]any, *misfit) {
	object := make(map[string]any, v.Len())
	for key, value := range v.Seq2() {
		tree, wrong := e.write(key)
		if wrong != nil {
			return nil, wrong
		}
		name := spell(tree, "text")
		if object[name], wrong = e.write(value); wrong != nil {
			return nil, wrong.inField(name)
		}
	}
	return object, nil
}

func (e *encoder) object(v reflect.Value, s *shape) (object map[string]any, wrong *misfit) {
	object = map[string]any{}
	if s.rest >= 0 {
		if object, wrong = e.entries(v.Field(s.rest)); wrong != nil {
			return nil, wrong
		}
	}
	for _, m := range s.members {
		field := v.Field(m.index)
		delete(object, m.name)
		if m.constant != "" {
			object[m.name], _ = parseJSON([]byte(m.constant))
		} else if !(m.optional && field.IsZero()) && !e.setAside(m.name, field) {
			if object[m.name], wrong = e.write(field); wrong != nil {
				return nil, wrong.inField(m.name)
			}
			if m.zero != nil && reflect.DeepEqual(object[m.name], m.zero) {
				delete(object, m.name)
			}
		}
	}
	return object, nil
}

func (e *encoder) setAside(name string, field reflect.Value) bool {
	if field = reflect.Indirect(field); !field.IsValid() {
		return false
	}
	switch field.Type() {
	case reflect.TypeFor[Content]():
		e.content = Ptr(field.Interface().(Content))
	case reflect.TypeFor[File]():
		e.files = append(e.files, formFile{name, field.Interface().(File)})
	case reflect.TypeFor[[]File]():
		for _, file := range field.Interface().([]File) {
			e.files = append(e.files, formFile{name, file})
		}
	default:
		return false
	}
	return true
}

func (e *encoder) tuple(v reflect.Value, s *shape) ([]any, *misfit) {
	items := []any{}
	gap := &misfit{problem: "is missing, but a later item is set"}
	for i, m := range s.members {
		if m.optional && v.Field(m.index).IsZero() {
			continue
		}
		if len(items) < i {
			return nil, gap.inItem(len(items))
		}
		item, wrong := e.write(v.Field(m.index))
		if wrong != nil {
			return nil, wrong.inItem(i)
		}
		items = append(items, item)
	}
	if s.rest < 0 || v.Field(s.rest).Len() == 0 {
		return items, nil
	}
	if len(items) < len(s.members) {
		return nil, gap.inItem(len(items))
	}
	return e.appendItems(items, v.Field(s.rest))
}

func (e *encoder) union(v reflect.Value, s *shape) (any, *misfit) {
	var set []int
	for i := range v.NumField() {
		if !v.Field(i).IsZero() {
			set = append(set, i)
		}
	}
	if len(set) != 1 {
		return nil, &misfit{problem: "must have exactly one member set"}
	}
	if set[0] == s.rest {
		return writeForeign(v.Field(s.rest).Interface())
	}
	return e.write(v.Field(set[0]))
}
