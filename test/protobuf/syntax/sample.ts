/** Every construct of the grammar, badly laid out. buf accepts it. */
export const untidy = `// A licence.

// The syntax.
syntax="proto2";package shop . v1;
import   "google/protobuf/descriptor.proto" ;import public "google/protobuf/any.proto";
option java_package="com."
  'shop';
option(rule)={name:"a" tags:["x","y"] inner<name:"b">size:- 1.5e3 [shop.v1.more]:-inf};
extend google.protobuf.FileOptions{optional Rule rule=50000;}
extend .google.protobuf.FieldOptions{repeated Rule rules=50000;}
/* A rule. */message Rule{ // Opens.
optional string name=1[default="\\x41",deprecated=true];// Trails.



	// Leads.
repeated string tags=2;optional .shop.v1.Rule inner=3 [(rules)={name:"a"},
(rules)={
name:"b", // In a value.
held{[type.googleapis.com/shop.v1.Rule]{name:"c"}}
}];
optional/* Within. */double size=4;optional google.protobuf.Any held=5;
map < string,.shop.v1.Rule >by_name=6;
oneof kind{int32 a=7;group Part=8{}}
reserved 9,10 to 12;reserved "old";extensions 100 to max;
enum State{option allow_alias=true;OPEN=0;SHUT=-1[deprecated=true];CLOSED=-0x1;};
// Closes.
}
extend Rule{optional double more=100;}
service Rules{rpc Get ( Rule )returns( stream .shop.v1.Rule );rpc Put(stream Rule)returns(Rule){option deprecated=true;}rpc Ping(Rule)returns(Rule){
}}
// The end.`;
