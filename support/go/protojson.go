package lembas

import (
	"encoding/json"
	"math"
	"reflect"
	"strconv"
)

// protoMessage is a struct whose JSON is ProtoJSON.
type protoMessage interface{ protoJSON() }

// protoEnumeration holds a name or, for a number that has no name here, the number's digits.
type protoEnumeration interface{ namesByNumber() map[string]string }

// writeProtoScalar reports false for a value that ProtoJSON has no spelling of its own for.
func writeProtoScalar(v reflect.Value) (any, bool) {
	switch v.Kind() {
	case reflect.Int64:
		return strconv.FormatInt(v.Int(), 10), true
	case reflect.Uint64:
		return strconv.FormatUint(v.Uint(), 10), true
	case reflect.Float32, reflect.Float64:
		switch number := v.Float(); {
		case math.IsNaN(number):
			return "NaN", true
		case math.IsInf(number, 1):
			return "Infinity", true
		case math.IsInf(number, -1):
			return "-Infinity", true
		}
	case reflect.String:
		if _, ok := v.Interface().(protoEnumeration); ok {
			number, err := strconv.Atoi(v.String())
			return json.Number(strconv.Itoa(number)), err == nil
		}
	}
	return nil, false
}

// readProtoScalar reports false, and sets nothing, for a tree that ProtoJSON gives no meaning of its own.
func readProtoScalar(tree any, v reflect.Value) bool {
	text, _ := tree.(string)
	number, isNumber := tree.(json.Number)
	if isNumber {
		text = string(number)
	}
	switch v.Kind() {
	case reflect.Int32, reflect.Int64:
		if whole, err := strconv.ParseInt(text, 10, v.Type().Bits()); err == nil {
			v.SetInt(whole)
			return true
		}
	case reflect.Uint32, reflect.Uint64:
		if whole, err := strconv.ParseUint(text, 10, v.Type().Bits()); err == nil {
			v.SetUint(whole)
			return true
		}
	case reflect.Float32, reflect.Float64:
		if value, err := strconv.ParseFloat(text, v.Type().Bits()); err == nil {
			v.SetFloat(value)
			return true
		}
	case reflect.String:
		if enum, ok := v.Interface().(protoEnumeration); ok && isNumber {
			if name, known := enum.namesByNumber()[text]; known {
				text = name
			}
			v.SetString(text)
			return true
		}
	}
	return false
}
