package lembas

import (
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"
)

// binding is one route of google.api.http.
type binding struct {
	verb, template string
	path           []pathPart
	// rivals match the paths that the server gives to other routes.
	rivals             []string
	body, responseBody string
}

// pathPart is fixed text or, if it has a field, a variable whose encoded text must match the pattern.
type pathPart struct {
	// text is a variable's text when its field is left out.
	text    string
	field   []string
	pattern string
	slashes bool
}

var patterns sync.Map

func matches(pattern, text string) bool {
	compiled, ok := patterns.Load(pattern)
	if !ok {
		compiled, _ = patterns.LoadOrStore(pattern, regexp.MustCompile(pattern))
	}
	return compiled.(*regexp.Regexp).MatchString(text)
}

// bind gives the target and the body by the first binding that the request fits, and makes the route that binding's.
func (r *route) bind(request any) (target string, body []byte, err error) {
	var templates []string
	for _, b := range r.bindings {
		if path, ok := b.fill(request); ok {
			r.verb, r.responseBody = b.verb, b.responseBody
			return path + b.query(request, r.spelling), b.bodyOf(request), nil
		}
		templates = append(templates, b.template)
	}
	return "", nil, fmt.Errorf("it has path values that do not fit %s", strings.Join(templates, " or "))
}

// whole gives the JSON of the result, of which the reply may be only one field.
func (r route) whole(reply []byte) []byte {
	if r.responseBody == "" || !json.Valid(reply) {
		return reply
	}
	return slices.Concat([]byte("{"), printJSON(r.responseBody), []byte(":"), reply, []byte("}"))
}

func (b binding) fill(request any) (string, bool) {
	path := ""
	for _, part := range b.path {
		text, ok := part.fill(request)
		if !ok {
			return "", false
		}
		path += text
	}
	path = "/" + strings.TrimPrefix(path, "/")
	taken := slices.ContainsFunc(b.rivals, func(rival string) bool { return matches(rival, path) })
	return path, !taken && !matches(`/[.][.]?(/|$)`, path)
}

func (p pathPart) fill(tree any) (string, bool) {
	text := p.text
	if p.field == nil {
		return text, true
	}
	for _, name := range p.field {
		object, _ := tree.(map[string]any)
		tree = object[name]
	}
	if tree != nil {
		text = spell(tree, "text")
	}
	if text != "" {
		text = "/" + percentEncoded(text)
	}
	if p.slashes {
		text = strings.ReplaceAll(text, "%2F", "/")
	}
	return text, matches(p.pattern, text)
}

func (b binding) query(request any, table spelling) string {
	object, _ := request.(map[string]any)
	if b.body == "*" {
		return ""
	}
	object = maps.Clone(object)
	delete(object, b.body)
	inPath := map[string]bool{}
	for _, part := range b.path {
		inPath[strings.Join(part.field, ".")] = true
	}
	return search(object, table, inPath)
}

func (b binding) bodyOf(request any) []byte {
	if b.body == "*" {
		return printJSON(request)
	}
	object, _ := request.(map[string]any)
	if value, ok := object[b.body]; ok {
		return printJSON(value)
	}
	return nil
}
