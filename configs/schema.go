package configs

import _ "embed" // for the schema

//go:embed scenario.schema.json
var schema string

// Schema returns a JSON Schema of the scenario file, for editors. It describes
// the keys in their documented spelling. What needs the whole scenario, such as
// the dimensions of a matrix, only [Load] checks.
func Schema() string { return schema }
