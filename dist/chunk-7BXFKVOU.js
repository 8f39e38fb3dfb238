import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{array,collect,globalRegistry,literal,optional,readChunks,record,strictObject,string,union}from"./chunk-XVP423VC.js";import{decodeText,withBlankHint}from"./chunk-YVAM6LM3.js";import{
require_src}from"./chunk-S4A23R7N.js";import{validate}from"./chunk-X342H4S3.js";import{DeltashipError,hasCode,messageOf,systemCode}from"./chunk-WOQVSACQ.js";import{__commonJS,__require,
__toESM}from"./chunk-7MCK5CV7.js";var require_identity=__commonJS({"node_modules/yaml/dist/nodes/identity.js"(exports){"use strict";var ALIAS=Symbol.for("yaml.alias"),DOC=Symbol.for("yaml.document"),MAP=Symbol.for("yaml.map"),PAIR=Symbol.
for("yaml.pair"),SCALAR=Symbol.for("yaml.scalar"),SEQ=Symbol.for("yaml.seq"),NODE_TYPE=Symbol.for("yaml.node.type"),isAlias=node=>!!node&&typeof node=="object"&&node[NODE_TYPE]===ALIAS,isDocument=node=>!!node&&
typeof node=="object"&&node[NODE_TYPE]===DOC,isMap=node=>!!node&&typeof node=="object"&&node[NODE_TYPE]===MAP,isPair=node=>!!node&&typeof node=="object"&&node[NODE_TYPE]===PAIR,isScalar=node=>!!node&&
typeof node=="object"&&node[NODE_TYPE]===SCALAR,isSeq=node=>!!node&&typeof node=="object"&&node[NODE_TYPE]===SEQ;function isCollection(node){if(node&&typeof node=="object")switch(node[NODE_TYPE]){case MAP:case SEQ:
return!0}return!1}function isNode(node){if(node&&typeof node=="object")switch(node[NODE_TYPE]){case ALIAS:case MAP:case SCALAR:case SEQ:return!0}return!1}var hasAnchor=node=>(isScalar(node)||isCollection(
node))&&!!node.anchor;exports.ALIAS=ALIAS;exports.DOC=DOC;exports.MAP=MAP;exports.NODE_TYPE=NODE_TYPE;exports.PAIR=PAIR;exports.SCALAR=SCALAR;exports.SEQ=SEQ;exports.hasAnchor=hasAnchor;exports.isAlias=
isAlias;exports.isCollection=isCollection;exports.isDocument=isDocument;exports.isMap=isMap;exports.isNode=isNode;exports.isPair=isPair;exports.isScalar=isScalar;exports.isSeq=isSeq}});var require_visit=__commonJS({"node_modules/yaml/dist/visit.js"(exports){"use strict";var identity=require_identity(),BREAK=Symbol("break visit"),SKIP=Symbol("skip children"),REMOVE=Symbol("remove nod\
e");function visit(node,visitor){let visitor_=initVisitor(visitor);identity.isDocument(node)?visit_(null,node.contents,visitor_,Object.freeze([node]))===REMOVE&&(node.contents=null):visit_(null,node,visitor_,
Object.freeze([]))}visit.BREAK=BREAK;visit.SKIP=SKIP;visit.REMOVE=REMOVE;function visit_(key,node,visitor,path){let ctrl=callVisitor(key,node,visitor,path);if(identity.isNode(ctrl)||identity.isPair(ctrl))
return replaceNode(key,path,ctrl),visit_(key,ctrl,visitor,path);if(typeof ctrl!="symbol"){if(identity.isCollection(node)){path=Object.freeze(path.concat(node));for(let i=0;i<node.items.length;++i){let ci=visit_(
i,node.items[i],visitor,path);if(typeof ci=="number")i=ci-1;else{if(ci===BREAK)return BREAK;ci===REMOVE&&(node.items.splice(i,1),i-=1)}}}else if(identity.isPair(node)){path=Object.freeze(path.concat(node));
let ck=visit_("key",node.key,visitor,path);if(ck===BREAK)return BREAK;ck===REMOVE&&(node.key=null);let cv=visit_("value",node.value,visitor,path);if(cv===BREAK)return BREAK;cv===REMOVE&&(node.value=null)}}
return ctrl}async function visitAsync(node,visitor){let visitor_=initVisitor(visitor);identity.isDocument(node)?await visitAsync_(null,node.contents,visitor_,Object.freeze([node]))===REMOVE&&(node.contents=
null):await visitAsync_(null,node,visitor_,Object.freeze([]))}visitAsync.BREAK=BREAK;visitAsync.SKIP=SKIP;visitAsync.REMOVE=REMOVE;async function visitAsync_(key,node,visitor,path){let ctrl=await callVisitor(
key,node,visitor,path);if(identity.isNode(ctrl)||identity.isPair(ctrl))return replaceNode(key,path,ctrl),visitAsync_(key,ctrl,visitor,path);if(typeof ctrl!="symbol"){if(identity.isCollection(node)){path=
Object.freeze(path.concat(node));for(let i=0;i<node.items.length;++i){let ci=await visitAsync_(i,node.items[i],visitor,path);if(typeof ci=="number")i=ci-1;else{if(ci===BREAK)return BREAK;ci===REMOVE&&
(node.items.splice(i,1),i-=1)}}}else if(identity.isPair(node)){path=Object.freeze(path.concat(node));let ck=await visitAsync_("key",node.key,visitor,path);if(ck===BREAK)return BREAK;ck===REMOVE&&(node.
key=null);let cv=await visitAsync_("value",node.value,visitor,path);if(cv===BREAK)return BREAK;cv===REMOVE&&(node.value=null)}}return ctrl}function initVisitor(visitor){return typeof visitor=="object"&&
(visitor.Collection||visitor.Node||visitor.Value)?Object.assign({Alias:visitor.Node,Map:visitor.Node,Scalar:visitor.Node,Seq:visitor.Node},visitor.Value&&{Map:visitor.Value,Scalar:visitor.Value,Seq:visitor.
Value},visitor.Collection&&{Map:visitor.Collection,Seq:visitor.Collection},visitor):visitor}function callVisitor(key,node,visitor,path){if(typeof visitor=="function")return visitor(key,node,path);if(identity.
isMap(node))return visitor.Map?.(key,node,path);if(identity.isSeq(node))return visitor.Seq?.(key,node,path);if(identity.isPair(node))return visitor.Pair?.(key,node,path);if(identity.isScalar(node))return visitor.
Scalar?.(key,node,path);if(identity.isAlias(node))return visitor.Alias?.(key,node,path)}function replaceNode(key,path,node){let parent=path[path.length-1];if(identity.isCollection(parent))parent.items[key]=
node;else if(identity.isPair(parent))key==="key"?parent.key=node:parent.value=node;else if(identity.isDocument(parent))parent.contents=node;else{let pt2=identity.isAlias(parent)?"alias":"scalar";throw new Error(
`Cannot replace node with ${pt2} parent`)}}exports.visit=visit;exports.visitAsync=visitAsync}});var require_directives=__commonJS({"node_modules/yaml/dist/doc/directives.js"(exports){"use strict";var identity=require_identity(),visit=require_visit(),escapeChars={"!":"%21",",":"%2C","[":"%5B","]":"\
%5D","{":"%7B","}":"%7D"},escapeTagName=tn2=>tn2.replace(/[!,[\]{}]/g,ch=>escapeChars[ch]),Directives=class _Directives{constructor(yaml,tags){this.docStart=null,this.docEnd=!1,this.yaml=Object.assign(
{},_Directives.defaultYaml,yaml),this.tags=Object.assign({},_Directives.defaultTags,tags)}clone(){let copy=new _Directives(this.yaml,this.tags);return copy.docStart=this.docStart,copy}atDocument(){let res=new _Directives(
this.yaml,this.tags);switch(this.yaml.version){case"1.1":this.atNextDocument=!0;break;case"1.2":this.atNextDocument=!1,this.yaml={explicit:_Directives.defaultYaml.explicit,version:"1.2"},this.tags=Object.
assign({},_Directives.defaultTags);break}return res}add(line,onError){this.atNextDocument&&(this.yaml={explicit:_Directives.defaultYaml.explicit,version:"1.1"},this.tags=Object.assign({},_Directives.defaultTags),
this.atNextDocument=!1);let parts=line.trim().split(/[ \t]+/),name=parts.shift();switch(name){case"%TAG":{if(parts.length!==2&&(onError(0,"%TAG directive should contain exactly two parts"),parts.length<
2))return!1;let[handle,prefix]=parts;return this.tags[handle]=prefix,!0}case"%YAML":{if(this.yaml.explicit=!0,parts.length!==1)return onError(0,"%YAML directive should contain exactly one part"),!1;let[
version]=parts;if(version==="1.1"||version==="1.2")return this.yaml.version=version,!0;{let isValid=/^\d+\.\d+$/.test(version);return onError(6,`Unsupported YAML version ${version}`,isValid),!1}}default:
return onError(0,`Unknown directive ${name}`,!0),!1}}tagName(source,onError){if(source==="!")return"!";if(source[0]!=="!")return onError(`Not a valid tag: ${source}`),null;if(source[1]==="<"){let verbatim=source.
slice(2,-1);return verbatim==="!"||verbatim==="!!"?(onError(`Verbatim tags aren't resolved, so ${source} is invalid.`),null):(source[source.length-1]!==">"&&onError("Verbatim tags must end with a >"),
verbatim)}let[,handle,suffix]=source.match(/^(.*!)([^!]*)$/s);suffix||onError(`The ${source} tag has no suffix`);let prefix=this.tags[handle];if(prefix)try{return prefix+decodeURIComponent(suffix)}catch(error){
return onError(String(error)),null}return handle==="!"?source:(onError(`Could not resolve tag: ${source}`),null)}tagString(tag){for(let[handle,prefix]of Object.entries(this.tags))if(tag.startsWith(prefix))
return handle+escapeTagName(tag.substring(prefix.length));return tag[0]==="!"?tag:`!<${tag}>`}toString(doc){let lines=this.yaml.explicit?[`%YAML ${this.yaml.version||"1.2"}`]:[],tagEntries=Object.entries(
this.tags),tagNames;if(doc&&tagEntries.length>0&&identity.isNode(doc.contents)){let tags={};visit.visit(doc.contents,(_key,node)=>{identity.isNode(node)&&node.tag&&(tags[node.tag]=!0)}),tagNames=Object.
keys(tags)}else tagNames=[];for(let[handle,prefix]of tagEntries)handle==="!!"&&prefix==="tag:yaml.org,2002:"||(!doc||tagNames.some(tn2=>tn2.startsWith(prefix)))&&lines.push(`%TAG ${handle} ${prefix}`);
return lines.join(`
`)}};Directives.defaultYaml={explicit:!1,version:"1.2"};Directives.defaultTags={"!!":"tag:yaml.org,2002:"};exports.Directives=Directives}});var require_anchors=__commonJS({"node_modules/yaml/dist/doc/anchors.js"(exports){"use strict";var identity=require_identity(),visit=require_visit();function anchorIsValid(anchor){if(/[\x00-\x19\s,[\]{}]/.
test(anchor)){let msg=`Anchor must not contain whitespace or control characters: ${JSON.stringify(anchor)}`;throw new Error(msg)}return!0}function anchorNames(root){let anchors=new Set;return visit.visit(
root,{Value(_key,node){node.anchor&&anchors.add(node.anchor)}}),anchors}function findNewAnchor(prefix,exclude){for(let i=1;;++i){let name=`${prefix}${i}`;if(!exclude.has(name))return name}}function createNodeAnchors(doc,prefix){
let aliasObjects=[],sourceObjects=new Map,prevAnchors=null;return{onAnchor:source=>{aliasObjects.push(source),prevAnchors??(prevAnchors=anchorNames(doc));let anchor=findNewAnchor(prefix,prevAnchors);return prevAnchors.
add(anchor),anchor},setAnchors:()=>{for(let source of aliasObjects){let ref=sourceObjects.get(source);if(typeof ref=="object"&&ref.anchor&&(identity.isScalar(ref.node)||identity.isCollection(ref.node)))
ref.node.anchor=ref.anchor;else{let error=new Error("Failed to resolve repeated object (this should not happen)");throw error.source=source,error}}},sourceObjects}}exports.anchorIsValid=anchorIsValid;
exports.anchorNames=anchorNames;exports.createNodeAnchors=createNodeAnchors;exports.findNewAnchor=findNewAnchor}});var require_applyReviver=__commonJS({"node_modules/yaml/dist/doc/applyReviver.js"(exports){"use strict";function applyReviver(reviver,obj,key,val){if(val&&typeof val=="object")if(Array.isArray(val))for(let i=0,
len=val.length;i<len;++i){let v0=val[i],v1=applyReviver(reviver,val,String(i),v0);v1===void 0?delete val[i]:v1!==v0&&(val[i]=v1)}else if(val instanceof Map)for(let k2 of Array.from(val.keys())){let v0=val.
get(k2),v1=applyReviver(reviver,val,k2,v0);v1===void 0?val.delete(k2):v1!==v0&&val.set(k2,v1)}else if(val instanceof Set)for(let v0 of Array.from(val)){let v1=applyReviver(reviver,val,v0,v0);v1===void 0?
val.delete(v0):v1!==v0&&(val.delete(v0),val.add(v1))}else for(let[k2,v0]of Object.entries(val)){let v1=applyReviver(reviver,val,k2,v0);v1===void 0?delete val[k2]:v1!==v0&&(val[k2]=v1)}return reviver.call(
obj,key,val)}exports.applyReviver=applyReviver}});var require_toJS=__commonJS({"node_modules/yaml/dist/nodes/toJS.js"(exports){"use strict";var identity=require_identity();function toJS(value,arg,ctx){if(Array.isArray(value))return value.map((v,i)=>toJS(
v,String(i),ctx));if(value&&typeof value.toJSON=="function"){if(!ctx||!identity.hasAnchor(value))return value.toJSON(arg,ctx);let data={aliasCount:0,count:1,res:void 0};ctx.anchors.set(value,data),ctx.
onCreate=res2=>{data.res=res2,delete ctx.onCreate};let res=value.toJSON(arg,ctx);return ctx.onCreate&&ctx.onCreate(res),res}return typeof value=="bigint"&&!ctx?.keep?Number(value):value}exports.toJS=toJS}});var require_Node=__commonJS({"node_modules/yaml/dist/nodes/Node.js"(exports){"use strict";var applyReviver=require_applyReviver(),identity=require_identity(),toJS=require_toJS(),NodeBase=class{constructor(type){
Object.defineProperty(this,identity.NODE_TYPE,{value:type})}clone(){let copy=Object.create(Object.getPrototypeOf(this),Object.getOwnPropertyDescriptors(this));return this.range&&(copy.range=this.range.
slice()),copy}toJS(doc,{mapAsMap,maxAliasCount,onAnchor,reviver}={}){if(!identity.isDocument(doc))throw new TypeError("A document argument is required");let ctx={anchors:new Map,doc,keep:!0,mapAsMap:mapAsMap===
!0,mapKeyWarned:!1,maxAliasCount:typeof maxAliasCount=="number"?maxAliasCount:100},res=toJS.toJS(this,"",ctx);if(typeof onAnchor=="function")for(let{count,res:res2}of ctx.anchors.values())onAnchor(res2,
count);return typeof reviver=="function"?applyReviver.applyReviver(reviver,{"":res},"",res):res}};exports.NodeBase=NodeBase}});var require_Alias=__commonJS({"node_modules/yaml/dist/nodes/Alias.js"(exports){"use strict";var anchors=require_anchors(),visit=require_visit(),identity=require_identity(),Node=require_Node(),toJS=require_toJS(),
Alias=class extends Node.NodeBase{constructor(source){super(identity.ALIAS),this.source=source,Object.defineProperty(this,"tag",{set(){throw new Error("Alias nodes cannot have tags")}})}resolve(doc,ctx){
if(ctx?.maxAliasCount===0)throw new ReferenceError("Alias resolution is disabled");let nodes;ctx?.aliasResolveCache?nodes=ctx.aliasResolveCache:(nodes=[],visit.visit(doc,{Node:(_key,node)=>{(identity.
isAlias(node)||identity.hasAnchor(node))&&nodes.push(node)}}),ctx&&(ctx.aliasResolveCache=nodes));let found;for(let node of nodes){if(node===this)break;node.anchor===this.source&&(found=node)}if(found&&
ctx){let{anchors:anchors2,doc:doc2,maxAliasCount}=ctx,data=anchors2.get(found);if(data||(toJS.toJS(found,null,ctx),data=anchors2.get(found)),data?.res===void 0){let msg="This should not happen: Alias \
anchor was not resolved?";throw new ReferenceError(msg)}if(maxAliasCount>=0&&(data.count+=1,data.aliasCount===0&&(data.aliasCount=getAliasCount(doc2,found,anchors2)),data.count*data.aliasCount>maxAliasCount)){
let msg="Excessive alias count indicates a resource exhaustion attack";throw new ReferenceError(msg)}}return found}toJSON(_arg,ctx){if(!ctx)return{source:this.source};let source=this.resolve(ctx.doc,ctx);
if(!source){let msg=`Unresolved alias (the anchor must be set before the alias): ${this.source}`;throw new ReferenceError(msg)}return ctx.anchors.get(source).res}toString(ctx,_onComment,_onChompKeep){
let src=`*${this.source}`;if(ctx){if(anchors.anchorIsValid(this.source),ctx.options.verifyAliasOrder&&!ctx.anchors.has(this.source)){let msg=`Unresolved alias (the anchor must be set before the alias)\
: ${this.source}`;throw new Error(msg)}if(ctx.implicitKey)return`${src} `}return src}};function getAliasCount(doc,node,anchors2){if(identity.isAlias(node)){let source=node.resolve(doc),anchor=anchors2&&
source&&anchors2.get(source);return anchor?anchor.count*anchor.aliasCount:0}else if(identity.isCollection(node)){let count=0;for(let item of node.items){let c3=getAliasCount(doc,item,anchors2);c3>count&&
(count=c3)}return count}else if(identity.isPair(node)){let kc=getAliasCount(doc,node.key,anchors2),vc=getAliasCount(doc,node.value,anchors2);return Math.max(kc,vc)}return 1}exports.Alias=Alias}});var require_Scalar=__commonJS({"node_modules/yaml/dist/nodes/Scalar.js"(exports){"use strict";var identity=require_identity(),Node=require_Node(),toJS=require_toJS(),isScalarValue=value=>!value||typeof value!=
"function"&&typeof value!="object",Scalar=class extends Node.NodeBase{constructor(value){super(identity.SCALAR),this.value=value}toJSON(arg,ctx){return ctx?.keep?this.value:toJS.toJS(this.value,arg,ctx)}toString(){
return String(this.value)}};Scalar.BLOCK_FOLDED="BLOCK_FOLDED";Scalar.BLOCK_LITERAL="BLOCK_LITERAL";Scalar.PLAIN="PLAIN";Scalar.QUOTE_DOUBLE="QUOTE_DOUBLE";Scalar.QUOTE_SINGLE="QUOTE_SINGLE";exports.Scalar=
Scalar;exports.isScalarValue=isScalarValue}});var require_createNode=__commonJS({"node_modules/yaml/dist/doc/createNode.js"(exports){"use strict";var Alias=require_Alias(),identity=require_identity(),Scalar=require_Scalar(),defaultTagPrefix="tag:\
yaml.org,2002:";function findTagObject(value,tagName,tags){if(tagName){let match=tags.filter(t2=>t2.tag===tagName),tagObj=match.find(t2=>!t2.format)??match[0];if(!tagObj)throw new Error(`Tag ${tagName}\
 not found`);return tagObj}return tags.find(t2=>t2.identify?.(value)&&!t2.format)}function createNode(value,tagName,ctx){if(identity.isDocument(value)&&(value=value.contents),identity.isNode(value))return value;
if(identity.isPair(value)){let map=ctx.schema[identity.MAP].createNode?.(ctx.schema,null,ctx);return map.items.push(value),map}(value instanceof String||value instanceof Number||value instanceof Boolean||
typeof BigInt<"u"&&value instanceof BigInt)&&(value=value.valueOf());let{aliasDuplicateObjects,onAnchor,onTagObj,schema,sourceObjects}=ctx,ref;if(aliasDuplicateObjects&&value&&typeof value=="object"){
if(ref=sourceObjects.get(value),ref)return ref.anchor??(ref.anchor=onAnchor(value)),new Alias.Alias(ref.anchor);ref={anchor:null,node:null},sourceObjects.set(value,ref)}tagName?.startsWith("!!")&&(tagName=
defaultTagPrefix+tagName.slice(2));let tagObj=findTagObject(value,tagName,schema.tags);if(!tagObj){if(value&&typeof value.toJSON=="function"&&(value=value.toJSON()),!value||typeof value!="object"){let node2=new Scalar.
Scalar(value);return ref&&(ref.node=node2),node2}tagObj=value instanceof Map?schema[identity.MAP]:Symbol.iterator in Object(value)?schema[identity.SEQ]:schema[identity.MAP]}onTagObj&&(onTagObj(tagObj),
delete ctx.onTagObj);let node=tagObj?.createNode?tagObj.createNode(ctx.schema,value,ctx):typeof tagObj?.nodeClass?.from=="function"?tagObj.nodeClass.from(ctx.schema,value,ctx):new Scalar.Scalar(value);
return tagName?node.tag=tagName:tagObj.default||(node.tag=tagObj.tag),ref&&(ref.node=node),node}exports.createNode=createNode}});var require_Collection=__commonJS({"node_modules/yaml/dist/nodes/Collection.js"(exports){"use strict";var createNode=require_createNode(),identity=require_identity(),Node=require_Node();function collectionFromPath(schema,path,value){
let v=value;for(let i=path.length-1;i>=0;--i){let k2=path[i];if(typeof k2=="number"&&Number.isInteger(k2)&&k2>=0){let a=[];a[k2]=v,v=a}else v=new Map([[k2,v]])}return createNode.createNode(v,void 0,{aliasDuplicateObjects:!1,
keepUndefined:!1,onAnchor:()=>{throw new Error("This should not happen, please report a bug.")},schema,sourceObjects:new Map})}var isEmptyPath=path=>path==null||typeof path=="object"&&!!path[Symbol.iterator]().
next().done,Collection=class extends Node.NodeBase{constructor(type,schema){super(type),Object.defineProperty(this,"schema",{value:schema,configurable:!0,enumerable:!1,writable:!0})}clone(schema){let copy=Object.
create(Object.getPrototypeOf(this),Object.getOwnPropertyDescriptors(this));return schema&&(copy.schema=schema),copy.items=copy.items.map(it=>identity.isNode(it)||identity.isPair(it)?it.clone(schema):it),
this.range&&(copy.range=this.range.slice()),copy}addIn(path,value){if(isEmptyPath(path))this.add(value);else{let[key,...rest]=path,node=this.get(key,!0);if(identity.isCollection(node))node.addIn(rest,
value);else if(node===void 0&&this.schema)this.set(key,collectionFromPath(this.schema,rest,value));else throw new Error(`Expected YAML collection at ${key}. Remaining path: ${rest}`)}}deleteIn(path){let[
key,...rest]=path;if(rest.length===0)return this.delete(key);let node=this.get(key,!0);if(identity.isCollection(node))return node.deleteIn(rest);throw new Error(`Expected YAML collection at ${key}. Re\
maining path: ${rest}`)}getIn(path,keepScalar){let[key,...rest]=path,node=this.get(key,!0);return rest.length===0?!keepScalar&&identity.isScalar(node)?node.value:node:identity.isCollection(node)?node.
getIn(rest,keepScalar):void 0}hasAllNullValues(allowScalar){return this.items.every(node=>{if(!identity.isPair(node))return!1;let n=node.value;return n==null||allowScalar&&identity.isScalar(n)&&n.value==
null&&!n.commentBefore&&!n.comment&&!n.tag})}hasIn(path){let[key,...rest]=path;if(rest.length===0)return this.has(key);let node=this.get(key,!0);return identity.isCollection(node)?node.hasIn(rest):!1}setIn(path,value){
let[key,...rest]=path;if(rest.length===0)this.set(key,value);else{let node=this.get(key,!0);if(identity.isCollection(node))node.setIn(rest,value);else if(node===void 0&&this.schema)this.set(key,collectionFromPath(
this.schema,rest,value));else throw new Error(`Expected YAML collection at ${key}. Remaining path: ${rest}`)}}};exports.Collection=Collection;exports.collectionFromPath=collectionFromPath;exports.isEmptyPath=
isEmptyPath}});var require_stringifyComment=__commonJS({"node_modules/yaml/dist/stringify/stringifyComment.js"(exports){"use strict";var stringifyComment=str=>str.replace(/^(?!$)(?: $)?/gm,"#");function indentComment(comment,indent){
return/^\n+$/.test(comment)?comment.substring(1):indent?comment.replace(/^(?! *$)/gm,indent):comment}var lineComment=(str,indent,comment)=>str.endsWith(`
`)?indentComment(comment,indent):comment.includes(`
`)?`
`+indentComment(comment,indent):(str.endsWith(" ")?"":" ")+comment;exports.indentComment=indentComment;exports.lineComment=lineComment;exports.stringifyComment=stringifyComment}});var require_foldFlowLines=__commonJS({"node_modules/yaml/dist/stringify/foldFlowLines.js"(exports){"use strict";var FOLD_FLOW="flow",FOLD_BLOCK="block",FOLD_QUOTED="quoted";function foldFlowLines(text,indent,mode="\
flow",{indentAtStart,lineWidth=80,minContentWidth=20,onFold,onOverflow}={}){if(!lineWidth||lineWidth<0)return text;lineWidth<minContentWidth&&(minContentWidth=0);let endStep=Math.max(1+minContentWidth,
1+lineWidth-indent.length);if(text.length<=endStep)return text;let folds=[],escapedFolds={},end=lineWidth-indent.length;typeof indentAtStart=="number"&&(indentAtStart>lineWidth-Math.max(2,minContentWidth)?
folds.push(0):end=lineWidth-indentAtStart);let split,prev,overflow=!1,i=-1,escStart=-1,escEnd=-1;mode===FOLD_BLOCK&&(i=consumeMoreIndentedLines(text,i,indent.length),i!==-1&&(end=i+endStep));for(let ch;ch=
text[i+=1];){if(mode===FOLD_QUOTED&&ch==="\\"){switch(escStart=i,text[i+1]){case"x":i+=3;break;case"u":i+=5;break;case"U":i+=9;break;default:i+=1}escEnd=i}if(ch===`
`)mode===FOLD_BLOCK&&(i=consumeMoreIndentedLines(text,i,indent.length)),end=i+indent.length+endStep,split=void 0;else{if(ch===" "&&prev&&prev!==" "&&prev!==`
`&&prev!=="	"){let next=text[i+1];next&&next!==" "&&next!==`
`&&next!=="	"&&(split=i)}if(i>=end)if(split)folds.push(split),end=split+endStep,split=void 0;else if(mode===FOLD_QUOTED){for(;prev===" "||prev==="	";)prev=ch,ch=text[i+=1],overflow=!0;let j3=i>escEnd+
1?i-2:escStart-1;if(escapedFolds[j3])return text;folds.push(j3),escapedFolds[j3]=!0,end=j3+endStep,split=void 0}else overflow=!0}prev=ch}if(overflow&&onOverflow&&onOverflow(),folds.length===0)return text;
onFold&&onFold();let res=text.slice(0,folds[0]);for(let i2=0;i2<folds.length;++i2){let fold=folds[i2],end2=folds[i2+1]||text.length;fold===0?res=`
${indent}${text.slice(0,end2)}`:(mode===FOLD_QUOTED&&escapedFolds[fold]&&(res+=`${text[fold]}\\`),res+=`
${indent}${text.slice(fold+1,end2)}`)}return res}function consumeMoreIndentedLines(text,i,indent){let end=i,start=i+1,ch=text[start];for(;ch===" "||ch==="	";)if(i<start+indent)ch=text[++i];else{do ch=
text[++i];while(ch&&ch!==`
`);end=i,start=i+1,ch=text[start]}return end}exports.FOLD_BLOCK=FOLD_BLOCK;exports.FOLD_FLOW=FOLD_FLOW;exports.FOLD_QUOTED=FOLD_QUOTED;exports.foldFlowLines=foldFlowLines}});var require_stringifyString=__commonJS({"node_modules/yaml/dist/stringify/stringifyString.js"(exports){"use strict";var Scalar=require_Scalar(),foldFlowLines=require_foldFlowLines(),getFoldOptions=(ctx,isBlock)=>({
indentAtStart:isBlock?ctx.indent.length:ctx.indentAtStart,lineWidth:ctx.options.lineWidth,minContentWidth:ctx.options.minContentWidth}),containsDocumentMarker=str=>/^(%|---|\.\.\.)/m.test(str);function lineLengthOverLimit(str,lineWidth,indentLength){
if(!lineWidth||lineWidth<0)return!1;let limit=lineWidth-indentLength,strLen=str.length;if(strLen<=limit)return!1;for(let i=0,start=0;i<strLen;++i)if(str[i]===`
`){if(i-start>limit)return!0;if(start=i+1,strLen-start<=limit)return!1}return!0}function doubleQuotedString(value,ctx){let json=JSON.stringify(value);if(ctx.options.doubleQuotedAsJSON)return json;let{
implicitKey}=ctx,minMultiLineLength=ctx.options.doubleQuotedMinMultiLineLength,indent=ctx.indent||(containsDocumentMarker(value)?"  ":""),str="",start=0;for(let i=0,ch=json[i];ch;ch=json[++i])if(ch===
" "&&json[i+1]==="\\"&&json[i+2]==="n"&&(str+=json.slice(start,i)+"\\ ",i+=1,start=i,ch="\\"),ch==="\\")switch(json[i+1]){case"u":{str+=json.slice(start,i);let code=json.substr(i+2,4);switch(code){case"\
0000":str+="\\0";break;case"0007":str+="\\a";break;case"000b":str+="\\v";break;case"001b":str+="\\e";break;case"0085":str+="\\N";break;case"00a0":str+="\\_";break;case"2028":str+="\\L";break;case"2029":
str+="\\P";break;default:code.substr(0,2)==="00"?str+="\\x"+code.substr(2):str+=json.substr(i,6)}i+=5,start=i+1}break;case"n":if(implicitKey||json[i+2]==='"'||json.length<minMultiLineLength)i+=1;else{
for(str+=json.slice(start,i)+`

`;json[i+2]==="\\"&&json[i+3]==="n"&&json[i+4]!=='"';)str+=`
`,i+=2;str+=indent,json[i+2]===" "&&(str+="\\"),i+=1,start=i+1}break;default:i+=1}return str=start?str+json.slice(start):json,implicitKey?str:foldFlowLines.foldFlowLines(str,indent,foldFlowLines.FOLD_QUOTED,
getFoldOptions(ctx,!1))}function singleQuotedString(value,ctx){if(ctx.options.singleQuote===!1||ctx.implicitKey&&value.includes(`
`)||/[ \t]\n|\n[ \t]/.test(value))return doubleQuotedString(value,ctx);let indent=ctx.indent||(containsDocumentMarker(value)?"  ":""),res="'"+value.replace(/'/g,"''").replace(/\n+/g,`$&
${indent}`)+"'";return ctx.implicitKey?res:foldFlowLines.foldFlowLines(res,indent,foldFlowLines.FOLD_FLOW,getFoldOptions(ctx,!1))}function quotedString(value,ctx){let{singleQuote}=ctx.options,qs2;if(singleQuote===
!1)qs2=doubleQuotedString;else{let hasDouble=value.includes('"'),hasSingle=value.includes("'");hasDouble&&!hasSingle?qs2=singleQuotedString:hasSingle&&!hasDouble?qs2=doubleQuotedString:qs2=singleQuote?
singleQuotedString:doubleQuotedString}return qs2(value,ctx)}var blockEndNewlines;try{blockEndNewlines=new RegExp(`(^|(?<!
))
+(?!
|$)`,"g")}catch{blockEndNewlines=/\n+(?!\n|$)/g}function blockString({comment,type,value},ctx,onComment,onChompKeep){let{blockQuote,commentString,lineWidth}=ctx.options;if(!blockQuote||/\n[\t ]+$/.test(
value))return quotedString(value,ctx);let indent=ctx.indent||(ctx.forceBlockIndent||containsDocumentMarker(value)?"  ":""),literal2=blockQuote==="literal"?!0:blockQuote==="folded"||type===Scalar.Scalar.
BLOCK_FOLDED?!1:type===Scalar.Scalar.BLOCK_LITERAL?!0:!lineLengthOverLimit(value,lineWidth,indent.length);if(!value)return literal2?`|
`:`>
`;let chomp,endStart;for(endStart=value.length;endStart>0;--endStart){let ch=value[endStart-1];if(ch!==`
`&&ch!=="	"&&ch!==" ")break}let end=value.substring(endStart),endNlPos=end.indexOf(`
`);endNlPos===-1?chomp="-":value===end||endNlPos!==end.length-1?(chomp="+",onChompKeep&&onChompKeep()):chomp="",end&&(value=value.slice(0,-end.length),end[end.length-1]===`
`&&(end=end.slice(0,-1)),end=end.replace(blockEndNewlines,`$&${indent}`));let startWithSpace=!1,startEnd,startNlPos=-1;for(startEnd=0;startEnd<value.length;++startEnd){let ch=value[startEnd];if(ch==="\
 ")startWithSpace=!0;else if(ch===`
`)startNlPos=startEnd;else break}let start=value.substring(0,startNlPos<startEnd?startNlPos+1:startEnd);start&&(value=value.substring(start.length),start=start.replace(/\n+/g,`$&${indent}`));let header=(startWithSpace?
indent?"2":"1":"")+chomp;if(comment&&(header+=" "+commentString(comment.replace(/ ?[\r\n]+/g," ")),onComment&&onComment()),!literal2){let foldedValue=value.replace(/\n+/g,`
$&`).replace(/(?:^|\n)([\t ].*)(?:([\n\t ]*)\n(?![\n\t ]))?/g,"$1$2").replace(/\n+/g,`$&${indent}`),literalFallback=!1,foldOptions=getFoldOptions(ctx,!0);blockQuote!=="folded"&&type!==Scalar.Scalar.BLOCK_FOLDED&&
(foldOptions.onOverflow=()=>{literalFallback=!0});let body=foldFlowLines.foldFlowLines(`${start}${foldedValue}${end}`,indent,foldFlowLines.FOLD_BLOCK,foldOptions);if(!literalFallback)return`>${header}\

${indent}${body}`}return value=value.replace(/\n+/g,`$&${indent}`),`|${header}
${indent}${start}${value}${end}`}function plainString(item,ctx,onComment,onChompKeep){let{type,value}=item,{actualString,implicitKey,indent,indentStep,inFlow}=ctx;if(implicitKey&&value.includes(`
`)||inFlow&&/[[\]{},]/.test(value))return quotedString(value,ctx);if(/^[\n\t ,[\]{}#&*!|>'"%@`]|^[?-]$|^[?-][ \t]|[\n:][ \t]|[ \t]\n|[\n\t ]#|[\n\t :]$/.test(value))return implicitKey||inFlow||!value.
includes(`
`)?quotedString(value,ctx):blockString(item,ctx,onComment,onChompKeep);if(!implicitKey&&!inFlow&&type!==Scalar.Scalar.PLAIN&&value.includes(`
`))return blockString(item,ctx,onComment,onChompKeep);if(containsDocumentMarker(value)){if(indent==="")return ctx.forceBlockIndent=!0,blockString(item,ctx,onComment,onChompKeep);if(implicitKey&&indent===
indentStep)return quotedString(value,ctx)}let str=value.replace(/\n+/g,`$&
${indent}`);if(actualString){let test=tag=>tag.default&&tag.tag!=="tag:yaml.org,2002:str"&&tag.test?.test(str),{compat,tags}=ctx.doc.schema;if(tags.some(test)||compat?.some(test))return quotedString(value,
ctx)}return implicitKey?str:foldFlowLines.foldFlowLines(str,indent,foldFlowLines.FOLD_FLOW,getFoldOptions(ctx,!1))}function stringifyString(item,ctx,onComment,onChompKeep){let{implicitKey,inFlow}=ctx,
ss2=typeof item.value=="string"?item:Object.assign({},item,{value:String(item.value)}),{type}=item;type!==Scalar.Scalar.QUOTE_DOUBLE&&/[\x00-\x08\x0b-\x1f\x7f-\x9f\u{D800}-\u{DFFF}]/u.test(ss2.value)&&
(type=Scalar.Scalar.QUOTE_DOUBLE);let _stringify=_type=>{switch(_type){case Scalar.Scalar.BLOCK_FOLDED:case Scalar.Scalar.BLOCK_LITERAL:return implicitKey||inFlow?quotedString(ss2.value,ctx):blockString(
ss2,ctx,onComment,onChompKeep);case Scalar.Scalar.QUOTE_DOUBLE:return doubleQuotedString(ss2.value,ctx);case Scalar.Scalar.QUOTE_SINGLE:return singleQuotedString(ss2.value,ctx);case Scalar.Scalar.PLAIN:
return plainString(ss2,ctx,onComment,onChompKeep);default:return null}},res=_stringify(type);if(res===null){let{defaultKeyType,defaultStringType}=ctx.options,t2=implicitKey&&defaultKeyType||defaultStringType;
if(res=_stringify(t2),res===null)throw new Error(`Unsupported default string type ${t2}`)}return res}exports.stringifyString=stringifyString}});var require_stringify=__commonJS({"node_modules/yaml/dist/stringify/stringify.js"(exports){"use strict";var anchors=require_anchors(),identity=require_identity(),stringifyComment=require_stringifyComment(),
stringifyString=require_stringifyString();function createStringifyContext(doc,options){let opt=Object.assign({blockQuote:!0,commentString:stringifyComment.stringifyComment,defaultKeyType:null,defaultStringType:"\
PLAIN",directives:null,doubleQuotedAsJSON:!1,doubleQuotedMinMultiLineLength:40,falseStr:"false",flowCollectionPadding:!0,indentSeq:!0,lineWidth:80,minContentWidth:20,nullStr:"null",simpleKeys:!1,singleQuote:null,
trailingComma:!1,trueStr:"true",verifyAliasOrder:!0},doc.schema.toStringOptions,options),inFlow;switch(opt.collectionStyle){case"block":inFlow=!1;break;case"flow":inFlow=!0;break;default:inFlow=null}return{
anchors:new Set,doc,flowCollectionPadding:opt.flowCollectionPadding?" ":"",indent:"",indentStep:typeof opt.indent=="number"?" ".repeat(opt.indent):"  ",inFlow,options:opt}}function getTagObject(tags,item){
if(item.tag){let match=tags.filter(t2=>t2.tag===item.tag);if(match.length>0)return match.find(t2=>t2.format===item.format)??match[0]}let tagObj,obj;if(identity.isScalar(item)){obj=item.value;let match=tags.
filter(t2=>t2.identify?.(obj));if(match.length>1){let testMatch=match.filter(t2=>t2.test);testMatch.length>0&&(match=testMatch)}tagObj=match.find(t2=>t2.format===item.format)??match.find(t2=>!t2.format)}else
obj=item,tagObj=tags.find(t2=>t2.nodeClass&&obj instanceof t2.nodeClass);if(!tagObj){let name=obj?.constructor?.name??(obj===null?"null":typeof obj);throw new Error(`Tag not resolved for ${name} value`)}
return tagObj}function stringifyProps(node,tagObj,{anchors:anchors$1,doc}){if(!doc.directives)return"";let props=[],anchor=(identity.isScalar(node)||identity.isCollection(node))&&node.anchor;anchor&&anchors.
anchorIsValid(anchor)&&(anchors$1.add(anchor),props.push(`&${anchor}`));let tag=node.tag??(tagObj.default?null:tagObj.tag);return tag&&props.push(doc.directives.tagString(tag)),props.join(" ")}function stringify(item,ctx,onComment,onChompKeep){
if(identity.isPair(item))return item.toString(ctx,onComment,onChompKeep);if(identity.isAlias(item)){if(ctx.doc.directives)return item.toString(ctx);if(ctx.resolvedAliases?.has(item))throw new TypeError(
"Cannot stringify circular structure without alias nodes");ctx.resolvedAliases?ctx.resolvedAliases.add(item):ctx.resolvedAliases=new Set([item]),item=item.resolve(ctx.doc)}let tagObj,node=identity.isNode(
item)?item:ctx.doc.createNode(item,{onTagObj:o2=>tagObj=o2});tagObj??(tagObj=getTagObject(ctx.doc.schema.tags,node));let props=stringifyProps(node,tagObj,ctx);props.length>0&&(ctx.indentAtStart=(ctx.indentAtStart??
0)+props.length+1);let str=typeof tagObj.stringify=="function"?tagObj.stringify(node,ctx,onComment,onChompKeep):identity.isScalar(node)?stringifyString.stringifyString(node,ctx,onComment,onChompKeep):
node.toString(ctx,onComment,onChompKeep);return props?identity.isScalar(node)||str[0]==="{"||str[0]==="["?`${props} ${str}`:`${props}
${ctx.indent}${str}`:str}exports.createStringifyContext=createStringifyContext;exports.stringify=stringify}});var require_stringifyPair=__commonJS({"node_modules/yaml/dist/stringify/stringifyPair.js"(exports){"use strict";var identity=require_identity(),Scalar=require_Scalar(),stringify=require_stringify(),stringifyComment=require_stringifyComment();
function stringifyPair({key,value},ctx,onComment,onChompKeep){let{allNullValues,doc,indent,indentStep,options:{commentString,indentSeq,simpleKeys}}=ctx,keyComment=identity.isNode(key)&&key.comment||null;
if(simpleKeys){if(keyComment)throw new Error("With simple keys, key nodes cannot have comments");if(identity.isCollection(key)||!identity.isNode(key)&&typeof key=="object"){let msg="With simple keys, \
collection cannot be used as a key value";throw new Error(msg)}}let explicitKey=!simpleKeys&&(!key||keyComment&&value==null&&!ctx.inFlow||identity.isCollection(key)||(identity.isScalar(key)?key.type===
Scalar.Scalar.BLOCK_FOLDED||key.type===Scalar.Scalar.BLOCK_LITERAL:typeof key=="object"));ctx=Object.assign({},ctx,{allNullValues:!1,implicitKey:!explicitKey&&(simpleKeys||!allNullValues),indent:indent+
indentStep});let keyCommentDone=!1,chompKeep=!1,str=stringify.stringify(key,ctx,()=>keyCommentDone=!0,()=>chompKeep=!0);if(!explicitKey&&!ctx.inFlow&&str.length>1024){if(simpleKeys)throw new Error("Wi\
th simple keys, single line scalar must not span more than 1024 characters");explicitKey=!0}if(ctx.inFlow){if(allNullValues||value==null)return keyCommentDone&&onComment&&onComment(),str===""?"?":explicitKey?
`? ${str}`:str}else if(allNullValues&&!simpleKeys||value==null&&explicitKey)return str=`? ${str}`,keyComment&&!keyCommentDone?str+=stringifyComment.lineComment(str,ctx.indent,commentString(keyComment)):
chompKeep&&onChompKeep&&onChompKeep(),str;keyCommentDone&&(keyComment=null),explicitKey?(keyComment&&(str+=stringifyComment.lineComment(str,ctx.indent,commentString(keyComment))),str=`? ${str}
${indent}:`):(str=`${str}:`,keyComment&&(str+=stringifyComment.lineComment(str,ctx.indent,commentString(keyComment))));let vsb,vcb,valueComment;identity.isNode(value)?(vsb=!!value.spaceBefore,vcb=value.
commentBefore,valueComment=value.comment):(vsb=!1,vcb=null,valueComment=null,value&&typeof value=="object"&&(value=doc.createNode(value))),ctx.implicitKey=!1,!explicitKey&&!keyComment&&identity.isScalar(
value)&&(ctx.indentAtStart=str.length+1),chompKeep=!1,!indentSeq&&indentStep.length>=2&&!ctx.inFlow&&!explicitKey&&identity.isSeq(value)&&!value.flow&&!value.tag&&!value.anchor&&(ctx.indent=ctx.indent.
substring(2));let valueCommentDone=!1,valueStr=stringify.stringify(value,ctx,()=>valueCommentDone=!0,()=>chompKeep=!0),ws2=" ";if(keyComment||vsb||vcb){if(ws2=vsb?`
`:"",vcb){let cs2=commentString(vcb);ws2+=`
${stringifyComment.indentComment(cs2,ctx.indent)}`}valueStr===""&&!ctx.inFlow?ws2===`
`&&valueComment&&(ws2=`

`):ws2+=`
${ctx.indent}`}else if(!explicitKey&&identity.isCollection(value)){let vs0=valueStr[0],nl0=valueStr.indexOf(`
`),hasNewline=nl0!==-1,flow=ctx.inFlow??value.flow??value.items.length===0;if(hasNewline||!flow){let hasPropsLine=!1;if(hasNewline&&(vs0==="&"||vs0==="!")){let sp0=valueStr.indexOf(" ");vs0==="&"&&sp0!==
-1&&sp0<nl0&&valueStr[sp0+1]==="!"&&(sp0=valueStr.indexOf(" ",sp0+1)),(sp0===-1||nl0<sp0)&&(hasPropsLine=!0)}hasPropsLine||(ws2=`
${ctx.indent}`)}}else(valueStr===""||valueStr[0]===`
`)&&(ws2="");return str+=ws2+valueStr,ctx.inFlow?valueCommentDone&&onComment&&onComment():valueComment&&!valueCommentDone?str+=stringifyComment.lineComment(str,ctx.indent,commentString(valueComment)):
chompKeep&&onChompKeep&&onChompKeep(),str}exports.stringifyPair=stringifyPair}});var require_log=__commonJS({"node_modules/yaml/dist/log.js"(exports){"use strict";var node_process=__require("process");function debug(logLevel,...messages){logLevel==="debug"&&console.log(...messages)}
function warn(logLevel,warning){(logLevel==="debug"||logLevel==="warn")&&(typeof node_process.emitWarning=="function"?node_process.emitWarning(warning):console.warn(warning))}exports.debug=debug;exports.
warn=warn}});var require_merge=__commonJS({"node_modules/yaml/dist/schema/yaml-1.1/merge.js"(exports){"use strict";var identity=require_identity(),Scalar=require_Scalar(),MERGE_KEY="<<",merge={identify:value=>value===
MERGE_KEY||typeof value=="symbol"&&value.description===MERGE_KEY,default:"key",tag:"tag:yaml.org,2002:merge",test:/^<<$/,resolve:()=>Object.assign(new Scalar.Scalar(Symbol(MERGE_KEY)),{addToJSMap:addMergeToJSMap}),
stringify:()=>MERGE_KEY},isMergeKey=(ctx,key)=>(merge.identify(key)||identity.isScalar(key)&&(!key.type||key.type===Scalar.Scalar.PLAIN)&&merge.identify(key.value))&&ctx?.doc.schema.tags.some(tag=>tag.
tag===merge.tag&&tag.default);function addMergeToJSMap(ctx,map,value){let source=resolveAliasValue(ctx,value);if(identity.isSeq(source))for(let it of source.items)mergeValue(ctx,map,it);else if(Array.
isArray(source))for(let it of source)mergeValue(ctx,map,it);else mergeValue(ctx,map,source)}function mergeValue(ctx,map,value){let source=resolveAliasValue(ctx,value);if(!identity.isMap(source))throw new Error(
"Merge sources must be maps or map aliases");let srcMap=source.toJSON(null,ctx,Map);for(let[key,value2]of srcMap)map instanceof Map?map.has(key)||map.set(key,value2):map instanceof Set?map.add(key):Object.
prototype.hasOwnProperty.call(map,key)||Object.defineProperty(map,key,{value:value2,writable:!0,enumerable:!0,configurable:!0});return map}function resolveAliasValue(ctx,value){return ctx&&identity.isAlias(
value)?value.resolve(ctx.doc,ctx):value}exports.addMergeToJSMap=addMergeToJSMap;exports.isMergeKey=isMergeKey;exports.merge=merge}});var require_addPairToJSMap=__commonJS({"node_modules/yaml/dist/nodes/addPairToJSMap.js"(exports){"use strict";var log=require_log(),merge=require_merge(),stringify=require_stringify(),identity=require_identity(),
toJS=require_toJS();function addPairToJSMap(ctx,map,{key,value}){if(identity.isNode(key)&&key.addToJSMap)key.addToJSMap(ctx,map,value);else if(merge.isMergeKey(ctx,key))merge.addMergeToJSMap(ctx,map,value);else{
let jsKey=toJS.toJS(key,"",ctx);if(map instanceof Map)map.set(jsKey,toJS.toJS(value,jsKey,ctx));else if(map instanceof Set)map.add(jsKey);else{let stringKey=stringifyKey(key,jsKey,ctx),jsValue=toJS.toJS(
value,stringKey,ctx);stringKey in map?Object.defineProperty(map,stringKey,{value:jsValue,writable:!0,enumerable:!0,configurable:!0}):map[stringKey]=jsValue}}return map}function stringifyKey(key,jsKey,ctx){
if(jsKey===null)return"";if(typeof jsKey!="object")return String(jsKey);if(identity.isNode(key)&&ctx?.doc){let strCtx=stringify.createStringifyContext(ctx.doc,{});strCtx.anchors=new Set;for(let node of ctx.
anchors.keys())strCtx.anchors.add(node.anchor);strCtx.inFlow=!0,strCtx.inStringifyKey=!0;let strKey=key.toString(strCtx);if(!ctx.mapKeyWarned){let jsonStr=JSON.stringify(strKey);jsonStr.length>40&&(jsonStr=
jsonStr.substring(0,36)+'..."'),log.warn(ctx.doc.options.logLevel,`Keys with collection values will be stringified due to JS Object restrictions: ${jsonStr}. Set mapAsMap: true to use object keys.`),ctx.
mapKeyWarned=!0}return strKey}return JSON.stringify(jsKey)}exports.addPairToJSMap=addPairToJSMap}});var require_Pair=__commonJS({"node_modules/yaml/dist/nodes/Pair.js"(exports){"use strict";var createNode=require_createNode(),stringifyPair=require_stringifyPair(),addPairToJSMap=require_addPairToJSMap(),
identity=require_identity();function createPair(key,value,ctx){let k2=createNode.createNode(key,void 0,ctx),v=createNode.createNode(value,void 0,ctx);return new Pair(k2,v)}var Pair=class _Pair{constructor(key,value=null){
Object.defineProperty(this,identity.NODE_TYPE,{value:identity.PAIR}),this.key=key,this.value=value}clone(schema){let{key,value}=this;return identity.isNode(key)&&(key=key.clone(schema)),identity.isNode(
value)&&(value=value.clone(schema)),new _Pair(key,value)}toJSON(_2,ctx){let pair=ctx?.mapAsMap?new Map:{};return addPairToJSMap.addPairToJSMap(ctx,pair,this)}toString(ctx,onComment,onChompKeep){return ctx?.
doc?stringifyPair.stringifyPair(this,ctx,onComment,onChompKeep):JSON.stringify(this)}};exports.Pair=Pair;exports.createPair=createPair}});var require_stringifyCollection=__commonJS({"node_modules/yaml/dist/stringify/stringifyCollection.js"(exports){"use strict";var identity=require_identity(),stringify=require_stringify(),stringifyComment=require_stringifyComment();
function stringifyCollection(collection,ctx,options){return(ctx.inFlow??collection.flow?stringifyFlowCollection:stringifyBlockCollection)(collection,ctx,options)}function stringifyBlockCollection({comment,
items},ctx,{blockItemPrefix,flowChars,itemIndent,onChompKeep,onComment}){let{indent,options:{commentString}}=ctx,itemCtx=Object.assign({},ctx,{indent:itemIndent,type:null}),chompKeep=!1,lines=[];for(let i=0;i<
items.length;++i){let item=items[i],comment2=null;if(identity.isNode(item))!chompKeep&&item.spaceBefore&&lines.push(""),addCommentBefore(ctx,lines,item.commentBefore,chompKeep),item.comment&&(comment2=
item.comment);else if(identity.isPair(item)){let ik=identity.isNode(item.key)?item.key:null;ik&&(!chompKeep&&ik.spaceBefore&&lines.push(""),addCommentBefore(ctx,lines,ik.commentBefore,chompKeep))}chompKeep=
!1;let str2=stringify.stringify(item,itemCtx,()=>comment2=null,()=>chompKeep=!0);comment2&&(str2+=stringifyComment.lineComment(str2,itemIndent,commentString(comment2))),chompKeep&&comment2&&(chompKeep=
!1),lines.push(blockItemPrefix+str2)}let str;if(lines.length===0)str=flowChars.start+flowChars.end;else{str=lines[0];for(let i=1;i<lines.length;++i){let line=lines[i];str+=line?`
${indent}${line}`:`
`}}return comment?(str+=`
`+stringifyComment.indentComment(commentString(comment),indent),onComment&&onComment()):chompKeep&&onChompKeep&&onChompKeep(),str}function stringifyFlowCollection({items},ctx,{flowChars,itemIndent}){let{
indent,indentStep,flowCollectionPadding:fcPadding,options:{commentString}}=ctx;itemIndent+=indentStep;let itemCtx=Object.assign({},ctx,{indent:itemIndent,inFlow:!0,type:null}),reqNewline=!1,linesAtValue=0,
lines=[];for(let i=0;i<items.length;++i){let item=items[i],comment=null;if(identity.isNode(item))item.spaceBefore&&lines.push(""),addCommentBefore(ctx,lines,item.commentBefore,!1),item.comment&&(comment=
item.comment);else if(identity.isPair(item)){let ik=identity.isNode(item.key)?item.key:null;ik&&(ik.spaceBefore&&lines.push(""),addCommentBefore(ctx,lines,ik.commentBefore,!1),ik.comment&&(reqNewline=
!0));let iv=identity.isNode(item.value)?item.value:null;iv?(iv.comment&&(comment=iv.comment),iv.commentBefore&&(reqNewline=!0)):item.value==null&&ik?.comment&&(comment=ik.comment)}comment&&(reqNewline=
!0);let str=stringify.stringify(item,itemCtx,()=>comment=null);reqNewline||(reqNewline=lines.length>linesAtValue||str.includes(`
`)),i<items.length-1?str+=",":ctx.options.trailingComma&&(ctx.options.lineWidth>0&&(reqNewline||(reqNewline=lines.reduce((sum,line)=>sum+line.length+2,2)+(str.length+2)>ctx.options.lineWidth)),reqNewline&&
(str+=",")),comment&&(str+=stringifyComment.lineComment(str,itemIndent,commentString(comment))),lines.push(str),linesAtValue=lines.length}let{start,end}=flowChars;if(lines.length===0)return start+end;
if(!reqNewline){let len=lines.reduce((sum,line)=>sum+line.length+2,2);reqNewline=ctx.options.lineWidth>0&&len>ctx.options.lineWidth}if(reqNewline){let str=start;for(let line of lines)str+=line?`
${indentStep}${indent}${line}`:`
`;return`${str}
${indent}${end}`}else return`${start}${fcPadding}${lines.join(" ")}${fcPadding}${end}`}function addCommentBefore({indent,options:{commentString}},lines,comment,chompKeep){if(comment&&chompKeep&&(comment=
comment.replace(/^\n+/,"")),comment){let ic=stringifyComment.indentComment(commentString(comment),indent);lines.push(ic.trimStart())}}exports.stringifyCollection=stringifyCollection}});var require_YAMLMap=__commonJS({"node_modules/yaml/dist/nodes/YAMLMap.js"(exports){"use strict";var stringifyCollection=require_stringifyCollection(),addPairToJSMap=require_addPairToJSMap(),Collection=require_Collection(),
identity=require_identity(),Pair=require_Pair(),Scalar=require_Scalar();function findPair(items,key){let k2=identity.isScalar(key)?key.value:key;for(let it of items)if(identity.isPair(it)&&(it.key===key||
it.key===k2||identity.isScalar(it.key)&&it.key.value===k2))return it}var YAMLMap=class extends Collection.Collection{static get tagName(){return"tag:yaml.org,2002:map"}constructor(schema){super(identity.
MAP,schema),this.items=[]}static from(schema,obj,ctx){let{keepUndefined,replacer}=ctx,map=new this(schema),add=(key,value)=>{if(typeof replacer=="function")value=replacer.call(obj,key,value);else if(Array.
isArray(replacer)&&!replacer.includes(key))return;(value!==void 0||keepUndefined)&&map.items.push(Pair.createPair(key,value,ctx))};if(obj instanceof Map)for(let[key,value]of obj)add(key,value);else if(obj&&
typeof obj=="object")for(let key of Object.keys(obj))add(key,obj[key]);return typeof schema.sortMapEntries=="function"&&map.items.sort(schema.sortMapEntries),map}add(pair,overwrite){let _pair;identity.
isPair(pair)?_pair=pair:!pair||typeof pair!="object"||!("key"in pair)?_pair=new Pair.Pair(pair,pair?.value):_pair=new Pair.Pair(pair.key,pair.value);let prev=findPair(this.items,_pair.key),sortEntries=this.
schema?.sortMapEntries;if(prev){if(!overwrite)throw new Error(`Key ${_pair.key} already set`);identity.isScalar(prev.value)&&Scalar.isScalarValue(_pair.value)?prev.value.value=_pair.value:prev.value=_pair.
value}else if(sortEntries){let i=this.items.findIndex(item=>sortEntries(_pair,item)<0);i===-1?this.items.push(_pair):this.items.splice(i,0,_pair)}else this.items.push(_pair)}delete(key){let it=findPair(
this.items,key);return it?this.items.splice(this.items.indexOf(it),1).length>0:!1}get(key,keepScalar){let node=findPair(this.items,key)?.value;return(!keepScalar&&identity.isScalar(node)?node.value:node)??
void 0}has(key){return!!findPair(this.items,key)}set(key,value){this.add(new Pair.Pair(key,value),!0)}toJSON(_2,ctx,Type){let map=Type?new Type:ctx?.mapAsMap?new Map:{};ctx?.onCreate&&ctx.onCreate(map);
for(let item of this.items)addPairToJSMap.addPairToJSMap(ctx,map,item);return map}toString(ctx,onComment,onChompKeep){if(!ctx)return JSON.stringify(this);for(let item of this.items)if(!identity.isPair(
item))throw new Error(`Map items must all be pairs; found ${JSON.stringify(item)} instead`);return!ctx.allNullValues&&this.hasAllNullValues(!1)&&(ctx=Object.assign({},ctx,{allNullValues:!0})),stringifyCollection.
stringifyCollection(this,ctx,{blockItemPrefix:"",flowChars:{start:"{",end:"}"},itemIndent:ctx.indent||"",onChompKeep,onComment})}};exports.YAMLMap=YAMLMap;exports.findPair=findPair}});var require_map=__commonJS({"node_modules/yaml/dist/schema/common/map.js"(exports){"use strict";var identity=require_identity(),YAMLMap=require_YAMLMap(),map={collection:"map",default:!0,nodeClass:YAMLMap.
YAMLMap,tag:"tag:yaml.org,2002:map",resolve(map2,onError){return identity.isMap(map2)||onError("Expected a mapping for this tag"),map2},createNode:(schema,obj,ctx)=>YAMLMap.YAMLMap.from(schema,obj,ctx)};
exports.map=map}});var require_YAMLSeq=__commonJS({"node_modules/yaml/dist/nodes/YAMLSeq.js"(exports){"use strict";var createNode=require_createNode(),stringifyCollection=require_stringifyCollection(),Collection=require_Collection(),
identity=require_identity(),Scalar=require_Scalar(),toJS=require_toJS(),YAMLSeq=class extends Collection.Collection{static get tagName(){return"tag:yaml.org,2002:seq"}constructor(schema){super(identity.
SEQ,schema),this.items=[]}add(value){this.items.push(value)}delete(key){let idx=asItemIndex(key);return typeof idx!="number"?!1:this.items.splice(idx,1).length>0}get(key,keepScalar){let idx=asItemIndex(
key);if(typeof idx!="number")return;let it=this.items[idx];return!keepScalar&&identity.isScalar(it)?it.value:it}has(key){let idx=asItemIndex(key);return typeof idx=="number"&&idx<this.items.length}set(key,value){
let idx=asItemIndex(key);if(typeof idx!="number")throw new Error(`Expected a valid index, not ${key}.`);let prev=this.items[idx];identity.isScalar(prev)&&Scalar.isScalarValue(value)?prev.value=value:this.
items[idx]=value}toJSON(_2,ctx){let seq=[];ctx?.onCreate&&ctx.onCreate(seq);let i=0;for(let item of this.items)seq.push(toJS.toJS(item,String(i++),ctx));return seq}toString(ctx,onComment,onChompKeep){
return ctx?stringifyCollection.stringifyCollection(this,ctx,{blockItemPrefix:"- ",flowChars:{start:"[",end:"]"},itemIndent:(ctx.indent||"")+"  ",onChompKeep,onComment}):JSON.stringify(this)}static from(schema,obj,ctx){
let{replacer}=ctx,seq=new this(schema);if(obj&&Symbol.iterator in Object(obj)){let i=0;for(let it of obj){if(typeof replacer=="function"){let key=obj instanceof Set?it:String(i++);it=replacer.call(obj,
key,it)}seq.items.push(createNode.createNode(it,void 0,ctx))}}return seq}};function asItemIndex(key){let idx=identity.isScalar(key)?key.value:key;return idx&&typeof idx=="string"&&(idx=Number(idx)),typeof idx==
"number"&&Number.isInteger(idx)&&idx>=0?idx:null}exports.YAMLSeq=YAMLSeq}});var require_seq=__commonJS({"node_modules/yaml/dist/schema/common/seq.js"(exports){"use strict";var identity=require_identity(),YAMLSeq=require_YAMLSeq(),seq={collection:"seq",default:!0,nodeClass:YAMLSeq.
YAMLSeq,tag:"tag:yaml.org,2002:seq",resolve(seq2,onError){return identity.isSeq(seq2)||onError("Expected a sequence for this tag"),seq2},createNode:(schema,obj,ctx)=>YAMLSeq.YAMLSeq.from(schema,obj,ctx)};
exports.seq=seq}});var require_string=__commonJS({"node_modules/yaml/dist/schema/common/string.js"(exports){"use strict";var stringifyString=require_stringifyString(),string2={identify:value=>typeof value=="string",default:!0,
tag:"tag:yaml.org,2002:str",resolve:str=>str,stringify(item,ctx,onComment,onChompKeep){return ctx=Object.assign({actualString:!0},ctx),stringifyString.stringifyString(item,ctx,onComment,onChompKeep)}};
exports.string=string2}});var require_null=__commonJS({"node_modules/yaml/dist/schema/common/null.js"(exports){"use strict";var Scalar=require_Scalar(),nullTag={identify:value=>value==null,createNode:()=>new Scalar.Scalar(null),
default:!0,tag:"tag:yaml.org,2002:null",test:/^(?:~|[Nn]ull|NULL)?$/,resolve:()=>new Scalar.Scalar(null),stringify:({source},ctx)=>typeof source=="string"&&nullTag.test.test(source)?source:ctx.options.
nullStr};exports.nullTag=nullTag}});var require_bool=__commonJS({"node_modules/yaml/dist/schema/core/bool.js"(exports){"use strict";var Scalar=require_Scalar(),boolTag={identify:value=>typeof value=="boolean",default:!0,tag:"tag:yaml.or\
g,2002:bool",test:/^(?:[Tt]rue|TRUE|[Ff]alse|FALSE)$/,resolve:str=>new Scalar.Scalar(str[0]==="t"||str[0]==="T"),stringify({source,value},ctx){if(source&&boolTag.test.test(source)){let sv=source[0]===
"t"||source[0]==="T";if(value===sv)return source}return value?ctx.options.trueStr:ctx.options.falseStr}};exports.boolTag=boolTag}});var require_stringifyNumber=__commonJS({"node_modules/yaml/dist/stringify/stringifyNumber.js"(exports){"use strict";function stringifyNumber({format,minFractionDigits,tag,value}){if(typeof value=="big\
int")return String(value);let num=typeof value=="number"?value:Number(value);if(!isFinite(num))return isNaN(num)?".nan":num<0?"-.inf":".inf";let n=Object.is(value,-0)?"-0":JSON.stringify(value);if(!format&&
minFractionDigits&&(!tag||tag==="tag:yaml.org,2002:float")&&/^-?\d/.test(n)&&!n.includes("e")){let i=n.indexOf(".");i<0&&(i=n.length,n+=".");let d=minFractionDigits-(n.length-i-1);for(;d-- >0;)n+="0"}
return n}exports.stringifyNumber=stringifyNumber}});var require_float=__commonJS({"node_modules/yaml/dist/schema/core/float.js"(exports){"use strict";var Scalar=require_Scalar(),stringifyNumber=require_stringifyNumber(),floatNaN={identify:value=>typeof value==
"number",default:!0,tag:"tag:yaml.org,2002:float",test:/^(?:[-+]?\.(?:inf|Inf|INF)|\.nan|\.NaN|\.NAN)$/,resolve:str=>str.slice(-3).toLowerCase()==="nan"?NaN:str[0]==="-"?Number.NEGATIVE_INFINITY:Number.
POSITIVE_INFINITY,stringify:stringifyNumber.stringifyNumber},floatExp={identify:value=>typeof value=="number",default:!0,tag:"tag:yaml.org,2002:float",format:"EXP",test:/^[-+]?(?:\.[0-9]+|[0-9]+(?:\.[0-9]*)?)[eE][-+]?[0-9]+$/,
resolve:str=>parseFloat(str),stringify(node){let num=Number(node.value);return isFinite(num)?num.toExponential():stringifyNumber.stringifyNumber(node)}},float={identify:value=>typeof value=="number",default:!0,
tag:"tag:yaml.org,2002:float",test:/^[-+]?(?:\.[0-9]+|[0-9]+\.[0-9]*)$/,resolve(str){let node=new Scalar.Scalar(parseFloat(str)),dot=str.indexOf(".");return dot!==-1&&str[str.length-1]==="0"&&(node.minFractionDigits=
str.length-dot-1),node},stringify:stringifyNumber.stringifyNumber};exports.float=float;exports.floatExp=floatExp;exports.floatNaN=floatNaN}});var require_int=__commonJS({"node_modules/yaml/dist/schema/core/int.js"(exports){"use strict";var stringifyNumber=require_stringifyNumber(),intIdentify=value=>typeof value=="bigint"||Number.isInteger(
value),intResolve=(str,offset,radix,{intAsBigInt})=>intAsBigInt?BigInt(str):parseInt(str.substring(offset),radix);function intStringify(node,radix,prefix){let{value}=node;return intIdentify(value)&&value>=
0?prefix+value.toString(radix):stringifyNumber.stringifyNumber(node)}var intOct={identify:value=>intIdentify(value)&&value>=0,default:!0,tag:"tag:yaml.org,2002:int",format:"OCT",test:/^0o[0-7]+$/,resolve:(str,_onError,opt)=>intResolve(
str,2,8,opt),stringify:node=>intStringify(node,8,"0o")},int={identify:intIdentify,default:!0,tag:"tag:yaml.org,2002:int",test:/^[-+]?[0-9]+$/,resolve:(str,_onError,opt)=>intResolve(str,0,10,opt),stringify:stringifyNumber.
stringifyNumber},intHex={identify:value=>intIdentify(value)&&value>=0,default:!0,tag:"tag:yaml.org,2002:int",format:"HEX",test:/^0x[0-9a-fA-F]+$/,resolve:(str,_onError,opt)=>intResolve(str,2,16,opt),stringify:node=>intStringify(
node,16,"0x")};exports.int=int;exports.intHex=intHex;exports.intOct=intOct}});var require_schema=__commonJS({"node_modules/yaml/dist/schema/core/schema.js"(exports){"use strict";var map=require_map(),_null=require_null(),seq=require_seq(),string2=require_string(),bool=require_bool(),
float=require_float(),int=require_int(),schema=[map.map,seq.seq,string2.string,_null.nullTag,bool.boolTag,int.intOct,int.int,int.intHex,float.floatNaN,float.floatExp,float.float];exports.schema=schema}});var require_schema2=__commonJS({"node_modules/yaml/dist/schema/json/schema.js"(exports){"use strict";var Scalar=require_Scalar(),map=require_map(),seq=require_seq();function intIdentify(value){return typeof value==
"bigint"||Number.isInteger(value)}var stringifyJSON=({value})=>JSON.stringify(value),jsonScalars=[{identify:value=>typeof value=="string",default:!0,tag:"tag:yaml.org,2002:str",resolve:str=>str,stringify:stringifyJSON},
{identify:value=>value==null,createNode:()=>new Scalar.Scalar(null),default:!0,tag:"tag:yaml.org,2002:null",test:/^null$/,resolve:()=>null,stringify:stringifyJSON},{identify:value=>typeof value=="bool\
ean",default:!0,tag:"tag:yaml.org,2002:bool",test:/^true$|^false$/,resolve:str=>str==="true",stringify:stringifyJSON},{identify:intIdentify,default:!0,tag:"tag:yaml.org,2002:int",test:/^-?(?:0|[1-9][0-9]*)$/,
resolve:(str,_onError,{intAsBigInt})=>intAsBigInt?BigInt(str):parseInt(str,10),stringify:({value})=>intIdentify(value)?value.toString():JSON.stringify(value)},{identify:value=>typeof value=="number",default:!0,
tag:"tag:yaml.org,2002:float",test:/^-?(?:0|[1-9][0-9]*)(?:\.[0-9]*)?(?:[eE][-+]?[0-9]+)?$/,resolve:str=>parseFloat(str),stringify:stringifyJSON}],jsonError={default:!0,tag:"",test:/^/,resolve(str,onError){
return onError(`Unresolved plain scalar ${JSON.stringify(str)}`),str}},schema=[map.map,seq.seq].concat(jsonScalars,jsonError);exports.schema=schema}});var require_binary=__commonJS({"node_modules/yaml/dist/schema/yaml-1.1/binary.js"(exports){"use strict";var node_buffer=__require("buffer"),Scalar=require_Scalar(),stringifyString=require_stringifyString(),
binary={identify:value=>value instanceof Uint8Array,default:!1,tag:"tag:yaml.org,2002:binary",resolve(src,onError){if(typeof node_buffer.Buffer=="function")return node_buffer.Buffer.from(src,"base64");
if(typeof atob=="function"){let str=atob(src.replace(/[\n\r]/g,"")),buffer=new Uint8Array(str.length);for(let i=0;i<str.length;++i)buffer[i]=str.charCodeAt(i);return buffer}else return onError("This e\
nvironment does not support reading binary tags; either Buffer or atob is required"),src},stringify({comment,type,value},ctx,onComment,onChompKeep){if(!value)return"";let buf=value,str;if(typeof node_buffer.
Buffer=="function")str=buf instanceof node_buffer.Buffer?buf.toString("base64"):node_buffer.Buffer.from(buf.buffer).toString("base64");else if(typeof btoa=="function"){let s="";for(let i=0;i<buf.length;++i)
s+=String.fromCharCode(buf[i]);str=btoa(s)}else throw new Error("This environment does not support writing binary tags; either Buffer or btoa is required");if(type??(type=Scalar.Scalar.BLOCK_LITERAL),
type!==Scalar.Scalar.QUOTE_DOUBLE){let lineWidth=Math.max(ctx.options.lineWidth-ctx.indent.length,ctx.options.minContentWidth),n=Math.ceil(str.length/lineWidth),lines=new Array(n);for(let i=0,o2=0;i<n;++i,
o2+=lineWidth)lines[i]=str.substr(o2,lineWidth);str=lines.join(type===Scalar.Scalar.BLOCK_LITERAL?`
`:" ")}return stringifyString.stringifyString({comment,type,value:str},ctx,onComment,onChompKeep)}};exports.binary=binary}});var require_pairs=__commonJS({"node_modules/yaml/dist/schema/yaml-1.1/pairs.js"(exports){"use strict";var identity=require_identity(),Pair=require_Pair(),Scalar=require_Scalar(),YAMLSeq=require_YAMLSeq();
function resolvePairs(seq,onError){if(identity.isSeq(seq))for(let i=0;i<seq.items.length;++i){let item=seq.items[i];if(!identity.isPair(item)){if(identity.isMap(item)){item.items.length>1&&onError("Ea\
ch pair must have its own sequence indicator");let pair=item.items[0]||new Pair.Pair(new Scalar.Scalar(null));if(item.commentBefore&&(pair.key.commentBefore=pair.key.commentBefore?`${item.commentBefore}\

${pair.key.commentBefore}`:item.commentBefore),item.comment){let cn2=pair.value??pair.key;cn2.comment=cn2.comment?`${item.comment}
${cn2.comment}`:item.comment}item=pair}seq.items[i]=identity.isPair(item)?item:new Pair.Pair(item)}}else onError("Expected a sequence for this tag");return seq}function createPairs(schema,iterable,ctx){
let{replacer}=ctx,pairs2=new YAMLSeq.YAMLSeq(schema);pairs2.tag="tag:yaml.org,2002:pairs";let i=0;if(iterable&&Symbol.iterator in Object(iterable))for(let it of iterable){typeof replacer=="function"&&
(it=replacer.call(iterable,String(i++),it));let key,value;if(Array.isArray(it))if(it.length===2)key=it[0],value=it[1];else throw new TypeError(`Expected [key, value] tuple: ${it}`);else if(it&&it instanceof
Object){let keys=Object.keys(it);if(keys.length===1)key=keys[0],value=it[key];else throw new TypeError(`Expected tuple with one key, not ${keys.length} keys`)}else key=it;pairs2.items.push(Pair.createPair(
key,value,ctx))}return pairs2}var pairs={collection:"seq",default:!1,tag:"tag:yaml.org,2002:pairs",resolve:resolvePairs,createNode:createPairs};exports.createPairs=createPairs;exports.pairs=pairs;exports.
resolvePairs=resolvePairs}});var require_omap=__commonJS({"node_modules/yaml/dist/schema/yaml-1.1/omap.js"(exports){"use strict";var identity=require_identity(),toJS=require_toJS(),YAMLMap=require_YAMLMap(),YAMLSeq=require_YAMLSeq(),
pairs=require_pairs(),YAMLOMap=class _YAMLOMap extends YAMLSeq.YAMLSeq{constructor(){super(),this.add=YAMLMap.YAMLMap.prototype.add.bind(this),this.delete=YAMLMap.YAMLMap.prototype.delete.bind(this),this.
get=YAMLMap.YAMLMap.prototype.get.bind(this),this.has=YAMLMap.YAMLMap.prototype.has.bind(this),this.set=YAMLMap.YAMLMap.prototype.set.bind(this),this.tag=_YAMLOMap.tag}toJSON(_2,ctx){if(!ctx)return super.
toJSON(_2);let map=new Map;ctx?.onCreate&&ctx.onCreate(map);for(let pair of this.items){let key,value;if(identity.isPair(pair)?(key=toJS.toJS(pair.key,"",ctx),value=toJS.toJS(pair.value,key,ctx)):key=
toJS.toJS(pair,"",ctx),map.has(key))throw new Error("Ordered maps must not include duplicate keys");map.set(key,value)}return map}static from(schema,iterable,ctx){let pairs$1=pairs.createPairs(schema,
iterable,ctx),omap2=new this;return omap2.items=pairs$1.items,omap2}};YAMLOMap.tag="tag:yaml.org,2002:omap";var omap={collection:"seq",identify:value=>value instanceof Map,nodeClass:YAMLOMap,default:!1,
tag:"tag:yaml.org,2002:omap",resolve(seq,onError){let pairs$1=pairs.resolvePairs(seq,onError),seenKeys=[];for(let{key}of pairs$1.items)identity.isScalar(key)&&(seenKeys.includes(key.value)?onError(`Or\
dered maps must not include duplicate keys: ${key.value}`):seenKeys.push(key.value));return Object.assign(new YAMLOMap,pairs$1)},createNode:(schema,iterable,ctx)=>YAMLOMap.from(schema,iterable,ctx)};exports.
YAMLOMap=YAMLOMap;exports.omap=omap}});var require_bool2=__commonJS({"node_modules/yaml/dist/schema/yaml-1.1/bool.js"(exports){"use strict";var Scalar=require_Scalar();function boolStringify({value,source},ctx){return source&&(value?trueTag:
falseTag).test.test(source)?source:value?ctx.options.trueStr:ctx.options.falseStr}var trueTag={identify:value=>value===!0,default:!0,tag:"tag:yaml.org,2002:bool",test:/^(?:Y|y|[Yy]es|YES|[Tt]rue|TRUE|[Oo]n|ON)$/,
resolve:()=>new Scalar.Scalar(!0),stringify:boolStringify},falseTag={identify:value=>value===!1,default:!0,tag:"tag:yaml.org,2002:bool",test:/^(?:N|n|[Nn]o|NO|[Ff]alse|FALSE|[Oo]ff|OFF)$/,resolve:()=>new Scalar.
Scalar(!1),stringify:boolStringify};exports.falseTag=falseTag;exports.trueTag=trueTag}});var require_float2=__commonJS({"node_modules/yaml/dist/schema/yaml-1.1/float.js"(exports){"use strict";var Scalar=require_Scalar(),stringifyNumber=require_stringifyNumber(),floatNaN={identify:value=>typeof value==
"number",default:!0,tag:"tag:yaml.org,2002:float",test:/^(?:[-+]?\.(?:inf|Inf|INF)|\.nan|\.NaN|\.NAN)$/,resolve:str=>str.slice(-3).toLowerCase()==="nan"?NaN:str[0]==="-"?Number.NEGATIVE_INFINITY:Number.
POSITIVE_INFINITY,stringify:stringifyNumber.stringifyNumber},floatExp={identify:value=>typeof value=="number",default:!0,tag:"tag:yaml.org,2002:float",format:"EXP",test:/^[-+]?(?:[0-9][0-9_]*)?(?:\.[0-9_]*)?[eE][-+]?[0-9]+$/,
resolve:str=>parseFloat(str.replace(/_/g,"")),stringify(node){let num=Number(node.value);return isFinite(num)?num.toExponential():stringifyNumber.stringifyNumber(node)}},float={identify:value=>typeof value==
"number",default:!0,tag:"tag:yaml.org,2002:float",test:/^[-+]?(?:[0-9][0-9_]*)?\.[0-9_]*$/,resolve(str){let node=new Scalar.Scalar(parseFloat(str.replace(/_/g,""))),dot=str.indexOf(".");if(dot!==-1){let f3=str.
substring(dot+1).replace(/_/g,"");f3[f3.length-1]==="0"&&(node.minFractionDigits=f3.length)}return node},stringify:stringifyNumber.stringifyNumber};exports.float=float;exports.floatExp=floatExp;exports.
floatNaN=floatNaN}});var require_int2=__commonJS({"node_modules/yaml/dist/schema/yaml-1.1/int.js"(exports){"use strict";var stringifyNumber=require_stringifyNumber(),intIdentify=value=>typeof value=="bigint"||Number.isInteger(
value);function intResolve(str,offset,radix,{intAsBigInt}){let sign=str[0];if((sign==="-"||sign==="+")&&(offset+=1),str=str.substring(offset).replace(/_/g,""),intAsBigInt){switch(radix){case 2:str=`0b${str}`;
break;case 8:str=`0o${str}`;break;case 16:str=`0x${str}`;break}let n2=BigInt(str);return sign==="-"?BigInt(-1)*n2:n2}let n=parseInt(str,radix);return sign==="-"?-1*n:n}function intStringify(node,radix,prefix){
let{value}=node;if(intIdentify(value)){let str=value.toString(radix);return value<0?"-"+prefix+str.substr(1):prefix+str}return stringifyNumber.stringifyNumber(node)}var intBin={identify:intIdentify,default:!0,
tag:"tag:yaml.org,2002:int",format:"BIN",test:/^[-+]?0b[0-1_]+$/,resolve:(str,_onError,opt)=>intResolve(str,2,2,opt),stringify:node=>intStringify(node,2,"0b")},intOct={identify:intIdentify,default:!0,
tag:"tag:yaml.org,2002:int",format:"OCT",test:/^[-+]?0[0-7_]+$/,resolve:(str,_onError,opt)=>intResolve(str,1,8,opt),stringify:node=>intStringify(node,8,"0")},int={identify:intIdentify,default:!0,tag:"\
tag:yaml.org,2002:int",test:/^[-+]?[0-9][0-9_]*$/,resolve:(str,_onError,opt)=>intResolve(str,0,10,opt),stringify:stringifyNumber.stringifyNumber},intHex={identify:intIdentify,default:!0,tag:"tag:yaml.\
org,2002:int",format:"HEX",test:/^[-+]?0x[0-9a-fA-F_]+$/,resolve:(str,_onError,opt)=>intResolve(str,2,16,opt),stringify:node=>intStringify(node,16,"0x")};exports.int=int;exports.intBin=intBin;exports.
intHex=intHex;exports.intOct=intOct}});var require_set=__commonJS({"node_modules/yaml/dist/schema/yaml-1.1/set.js"(exports){"use strict";var identity=require_identity(),Pair=require_Pair(),YAMLMap=require_YAMLMap(),YAMLSet=class _YAMLSet extends YAMLMap.
YAMLMap{constructor(schema){super(schema),this.tag=_YAMLSet.tag}add(key){let pair;identity.isPair(key)?pair=key:key&&typeof key=="object"&&"key"in key&&"value"in key&&key.value===null?pair=new Pair.Pair(
key.key,null):pair=new Pair.Pair(key,null),YAMLMap.findPair(this.items,pair.key)||this.items.push(pair)}get(key,keepPair){let pair=YAMLMap.findPair(this.items,key);return!keepPair&&identity.isPair(pair)?
identity.isScalar(pair.key)?pair.key.value:pair.key:pair}set(key,value){if(typeof value!="boolean")throw new Error(`Expected boolean value for set(key, value) in a YAML set, not ${typeof value}`);let prev=YAMLMap.
findPair(this.items,key);prev&&!value?this.items.splice(this.items.indexOf(prev),1):!prev&&value&&this.items.push(new Pair.Pair(key))}toJSON(_2,ctx){return super.toJSON(_2,ctx,Set)}toString(ctx,onComment,onChompKeep){
if(!ctx)return JSON.stringify(this);if(this.hasAllNullValues(!0))return super.toString(Object.assign({},ctx,{allNullValues:!0}),onComment,onChompKeep);throw new Error("Set items must all have null val\
ues")}static from(schema,iterable,ctx){let{replacer}=ctx,set2=new this(schema);if(iterable&&Symbol.iterator in Object(iterable))for(let value of iterable)typeof replacer=="function"&&(value=replacer.call(
iterable,value,value)),set2.items.push(Pair.createPair(value,null,ctx));return set2}};YAMLSet.tag="tag:yaml.org,2002:set";var set={collection:"map",identify:value=>value instanceof Set,nodeClass:YAMLSet,
default:!1,tag:"tag:yaml.org,2002:set",createNode:(schema,iterable,ctx)=>YAMLSet.from(schema,iterable,ctx),resolve(map,onError){if(identity.isMap(map)){if(map.hasAllNullValues(!0))return Object.assign(
new YAMLSet,map);onError("Set items must all have null values")}else onError("Expected a mapping for this tag");return map}};exports.YAMLSet=YAMLSet;exports.set=set}});var require_timestamp=__commonJS({"node_modules/yaml/dist/schema/yaml-1.1/timestamp.js"(exports){"use strict";var stringifyNumber=require_stringifyNumber();function parseSexagesimal(str,asBigInt){let sign=str[0],
parts=sign==="-"||sign==="+"?str.substring(1):str,num=n=>asBigInt?BigInt(n):Number(n),res=parts.replace(/_/g,"").split(":").reduce((res2,p2)=>res2*num(60)+num(p2),num(0));return sign==="-"?num(-1)*res:
res}function stringifySexagesimal(node){let{value}=node,num=n=>n;if(typeof value=="bigint")num=n=>BigInt(n);else if(isNaN(value)||!isFinite(value))return stringifyNumber.stringifyNumber(node);let sign="";
value<0&&(sign="-",value*=num(-1));let _60=num(60),parts=[value%_60];return value<60?parts.unshift(0):(value=(value-parts[0])/_60,parts.unshift(value%_60),value>=60&&(value=(value-parts[0])/_60,parts.
unshift(value))),sign+parts.map(n=>String(n).padStart(2,"0")).join(":").replace(/000000\d*$/,"")}var intTime={identify:value=>typeof value=="bigint"||Number.isInteger(value),default:!0,tag:"tag:yaml.o\
rg,2002:int",format:"TIME",test:/^[-+]?[0-9][0-9_]*(?::[0-5]?[0-9])+$/,resolve:(str,_onError,{intAsBigInt})=>parseSexagesimal(str,intAsBigInt),stringify:stringifySexagesimal},floatTime={identify:value=>typeof value==
"number",default:!0,tag:"tag:yaml.org,2002:float",format:"TIME",test:/^[-+]?[0-9][0-9_]*(?::[0-5]?[0-9])+\.[0-9_]*$/,resolve:str=>parseSexagesimal(str,!1),stringify:stringifySexagesimal},timestamp={identify:value=>value instanceof
Date,default:!0,tag:"tag:yaml.org,2002:timestamp",test:RegExp("^([0-9]{4})-([0-9]{1,2})-([0-9]{1,2})(?:(?:t|T|[ \\t]+)([0-9]{1,2}):([0-9]{1,2}):([0-9]{1,2}(\\.[0-9]+)?)(?:[ \\t]*(Z|[-+][012]?[0-9](?::[0-\
9]{2})?))?)?$"),resolve(str){let match=str.match(timestamp.test);if(!match)throw new Error("!!timestamp expects a date, starting with yyyy-mm-dd");let[,year,month,day,hour,minute,second]=match.map(Number),
millisec=match[7]?Number((match[7]+"00").substr(1,3)):0,date=Date.UTC(year,month-1,day,hour||0,minute||0,second||0,millisec),tz=match[8];if(tz&&tz!=="Z"){let d=parseSexagesimal(tz,!1);Math.abs(d)<30&&
(d*=60),date-=6e4*d}return new Date(date)},stringify:({value})=>value?.toISOString().replace(/(T00:00:00)?\.000Z$/,"")??""};exports.floatTime=floatTime;exports.intTime=intTime;exports.timestamp=timestamp}});var require_schema3=__commonJS({"node_modules/yaml/dist/schema/yaml-1.1/schema.js"(exports){"use strict";var map=require_map(),_null=require_null(),seq=require_seq(),string2=require_string(),binary=require_binary(),
bool=require_bool2(),float=require_float2(),int=require_int2(),merge=require_merge(),omap=require_omap(),pairs=require_pairs(),set=require_set(),timestamp=require_timestamp(),schema=[map.map,seq.seq,string2.
string,_null.nullTag,bool.trueTag,bool.falseTag,int.intBin,int.intOct,int.int,int.intHex,float.floatNaN,float.floatExp,float.float,binary.binary,merge.merge,omap.omap,pairs.pairs,set.set,timestamp.intTime,
timestamp.floatTime,timestamp.timestamp];exports.schema=schema}});var require_tags=__commonJS({"node_modules/yaml/dist/schema/tags.js"(exports){"use strict";var map=require_map(),_null=require_null(),seq=require_seq(),string2=require_string(),bool=require_bool(),float=require_float(),
int=require_int(),schema=require_schema(),schema$1=require_schema2(),binary=require_binary(),merge=require_merge(),omap=require_omap(),pairs=require_pairs(),schema$2=require_schema3(),set=require_set(),
timestamp=require_timestamp(),schemas=new Map([["core",schema.schema],["failsafe",[map.map,seq.seq,string2.string]],["json",schema$1.schema],["yaml11",schema$2.schema],["yaml-1.1",schema$2.schema]]),tagsByName={
binary:binary.binary,bool:bool.boolTag,float:float.float,floatExp:float.floatExp,floatNaN:float.floatNaN,floatTime:timestamp.floatTime,int:int.int,intHex:int.intHex,intOct:int.intOct,intTime:timestamp.
intTime,map:map.map,merge:merge.merge,null:_null.nullTag,omap:omap.omap,pairs:pairs.pairs,seq:seq.seq,set:set.set,timestamp:timestamp.timestamp},coreKnownTags={"tag:yaml.org,2002:binary":binary.binary,
"tag:yaml.org,2002:merge":merge.merge,"tag:yaml.org,2002:omap":omap.omap,"tag:yaml.org,2002:pairs":pairs.pairs,"tag:yaml.org,2002:set":set.set,"tag:yaml.org,2002:timestamp":timestamp.timestamp};function getTags(customTags,schemaName,addMergeTag){
let schemaTags=schemas.get(schemaName);if(schemaTags&&!customTags)return addMergeTag&&!schemaTags.includes(merge.merge)?schemaTags.concat(merge.merge):schemaTags.slice();let tags=schemaTags;if(!tags)if(Array.
isArray(customTags))tags=[];else{let keys=Array.from(schemas.keys()).filter(key=>key!=="yaml11").map(key=>JSON.stringify(key)).join(", ");throw new Error(`Unknown schema "${schemaName}"; use one of ${keys}\
 or define customTags array`)}if(Array.isArray(customTags))for(let tag of customTags)tags=tags.concat(tag);else typeof customTags=="function"&&(tags=customTags(tags.slice()));return addMergeTag&&(tags=
tags.concat(merge.merge)),tags.reduce((tags2,tag)=>{let tagObj=typeof tag=="string"?tagsByName[tag]:tag;if(!tagObj){let tagName=JSON.stringify(tag),keys=Object.keys(tagsByName).map(key=>JSON.stringify(
key)).join(", ");throw new Error(`Unknown custom tag ${tagName}; use one of ${keys}`)}return tags2.includes(tagObj)||tags2.push(tagObj),tags2},[])}exports.coreKnownTags=coreKnownTags;exports.getTags=getTags}});var require_Schema=__commonJS({"node_modules/yaml/dist/schema/Schema.js"(exports){"use strict";var identity=require_identity(),map=require_map(),seq=require_seq(),string2=require_string(),tags=require_tags(),
sortMapEntriesByKey=(a,b3)=>a.key<b3.key?-1:a.key>b3.key?1:0,Schema=class _Schema{constructor({compat,customTags,merge,resolveKnownTags,schema,sortMapEntries,toStringDefaults}){this.compat=Array.isArray(
compat)?tags.getTags(compat,"compat"):compat?tags.getTags(null,compat):null,this.name=typeof schema=="string"&&schema||"core",this.knownTags=resolveKnownTags?tags.coreKnownTags:{},this.tags=tags.getTags(
customTags,this.name,merge),this.toStringOptions=toStringDefaults??null,Object.defineProperty(this,identity.MAP,{value:map.map}),Object.defineProperty(this,identity.SCALAR,{value:string2.string}),Object.
defineProperty(this,identity.SEQ,{value:seq.seq}),this.sortMapEntries=typeof sortMapEntries=="function"?sortMapEntries:sortMapEntries===!0?sortMapEntriesByKey:null}clone(){let copy=Object.create(_Schema.
prototype,Object.getOwnPropertyDescriptors(this));return copy.tags=this.tags.slice(),copy}};exports.Schema=Schema}});var require_stringifyDocument=__commonJS({"node_modules/yaml/dist/stringify/stringifyDocument.js"(exports){"use strict";var identity=require_identity(),stringify=require_stringify(),stringifyComment=require_stringifyComment();
function stringifyDocument(doc,options){let lines=[],hasDirectives=options.directives===!0;if(options.directives!==!1&&doc.directives){let dir=doc.directives.toString(doc);dir?(lines.push(dir),hasDirectives=
!0):doc.directives.docStart&&(hasDirectives=!0)}hasDirectives&&lines.push("---");let ctx=stringify.createStringifyContext(doc,options),{commentString}=ctx.options;if(doc.commentBefore){lines.length!==
1&&lines.unshift("");let cs2=commentString(doc.commentBefore);lines.unshift(stringifyComment.indentComment(cs2,""))}let chompKeep=!1,contentComment=null;if(doc.contents){if(identity.isNode(doc.contents)){
if(doc.contents.spaceBefore&&hasDirectives&&lines.push(""),doc.contents.commentBefore){let cs2=commentString(doc.contents.commentBefore);lines.push(stringifyComment.indentComment(cs2,""))}ctx.forceBlockIndent=
!!doc.comment,contentComment=doc.contents.comment}let onChompKeep=contentComment?void 0:()=>chompKeep=!0,body=stringify.stringify(doc.contents,ctx,()=>contentComment=null,onChompKeep);contentComment&&
(body+=stringifyComment.lineComment(body,"",commentString(contentComment))),(body[0]==="|"||body[0]===">")&&lines[lines.length-1]==="---"?lines[lines.length-1]=`--- ${body}`:lines.push(body)}else lines.
push(stringify.stringify(doc.contents,ctx));if(doc.directives?.docEnd)if(doc.comment){let cs2=commentString(doc.comment);cs2.includes(`
`)?(lines.push("..."),lines.push(stringifyComment.indentComment(cs2,""))):lines.push(`... ${cs2}`)}else lines.push("...");else{let dc=doc.comment;dc&&chompKeep&&(dc=dc.replace(/^\n+/,"")),dc&&((!chompKeep||
contentComment)&&lines[lines.length-1]!==""&&lines.push(""),lines.push(stringifyComment.indentComment(commentString(dc),"")))}return lines.join(`
`)+`
`}exports.stringifyDocument=stringifyDocument}});var require_Document=__commonJS({"node_modules/yaml/dist/doc/Document.js"(exports){"use strict";var Alias=require_Alias(),Collection=require_Collection(),identity=require_identity(),Pair=require_Pair(),
toJS=require_toJS(),Schema=require_Schema(),stringifyDocument=require_stringifyDocument(),anchors=require_anchors(),applyReviver=require_applyReviver(),createNode=require_createNode(),directives=require_directives(),
Document=class _Document{constructor(value,replacer,options){this.commentBefore=null,this.comment=null,this.errors=[],this.warnings=[],Object.defineProperty(this,identity.NODE_TYPE,{value:identity.DOC});
let _replacer=null;typeof replacer=="function"||Array.isArray(replacer)?_replacer=replacer:options===void 0&&replacer&&(options=replacer,replacer=void 0);let opt=Object.assign({intAsBigInt:!1,keepSourceTokens:!1,
logLevel:"warn",prettyErrors:!0,strict:!0,stringKeys:!1,uniqueKeys:!0,version:"1.2"},options);this.options=opt;let{version}=opt;options?._directives?(this.directives=options._directives.atDocument(),this.
directives.yaml.explicit&&(version=this.directives.yaml.version)):this.directives=new directives.Directives({version}),this.setSchema(version,options),this.contents=value===void 0?null:this.createNode(
value,_replacer,options)}clone(){let copy=Object.create(_Document.prototype,{[identity.NODE_TYPE]:{value:identity.DOC}});return copy.commentBefore=this.commentBefore,copy.comment=this.comment,copy.errors=
this.errors.slice(),copy.warnings=this.warnings.slice(),copy.options=Object.assign({},this.options),this.directives&&(copy.directives=this.directives.clone()),copy.schema=this.schema.clone(),copy.contents=
identity.isNode(this.contents)?this.contents.clone(copy.schema):this.contents,this.range&&(copy.range=this.range.slice()),copy}add(value){assertCollection(this.contents)&&this.contents.add(value)}addIn(path,value){
assertCollection(this.contents)&&this.contents.addIn(path,value)}createAlias(node,name){if(!node.anchor){let prev=anchors.anchorNames(this);node.anchor=!name||prev.has(name)?anchors.findNewAnchor(name||
"a",prev):name}return new Alias.Alias(node.anchor)}createNode(value,replacer,options){let _replacer;if(typeof replacer=="function")value=replacer.call({"":value},"",value),_replacer=replacer;else if(Array.
isArray(replacer)){let keyToStr=v=>typeof v=="number"||v instanceof String||v instanceof Number,asStr=replacer.filter(keyToStr).map(String);asStr.length>0&&(replacer=replacer.concat(asStr)),_replacer=
replacer}else options===void 0&&replacer&&(options=replacer,replacer=void 0);let{aliasDuplicateObjects,anchorPrefix,flow,keepUndefined,onTagObj,tag}=options??{},{onAnchor,setAnchors,sourceObjects}=anchors.
createNodeAnchors(this,anchorPrefix||"a"),ctx={aliasDuplicateObjects:aliasDuplicateObjects??!0,keepUndefined:keepUndefined??!1,onAnchor,onTagObj,replacer:_replacer,schema:this.schema,sourceObjects},node=createNode.
createNode(value,tag,ctx);return flow&&identity.isCollection(node)&&(node.flow=!0),setAnchors(),node}createPair(key,value,options={}){let k2=this.createNode(key,null,options),v=this.createNode(value,null,
options);return new Pair.Pair(k2,v)}delete(key){return assertCollection(this.contents)?this.contents.delete(key):!1}deleteIn(path){return Collection.isEmptyPath(path)?this.contents==null?!1:(this.contents=
null,!0):assertCollection(this.contents)?this.contents.deleteIn(path):!1}get(key,keepScalar){return identity.isCollection(this.contents)?this.contents.get(key,keepScalar):void 0}getIn(path,keepScalar){
return Collection.isEmptyPath(path)?!keepScalar&&identity.isScalar(this.contents)?this.contents.value:this.contents:identity.isCollection(this.contents)?this.contents.getIn(path,keepScalar):void 0}has(key){
return identity.isCollection(this.contents)?this.contents.has(key):!1}hasIn(path){return Collection.isEmptyPath(path)?this.contents!==void 0:identity.isCollection(this.contents)?this.contents.hasIn(path):
!1}set(key,value){this.contents==null?this.contents=Collection.collectionFromPath(this.schema,[key],value):assertCollection(this.contents)&&this.contents.set(key,value)}setIn(path,value){Collection.isEmptyPath(
path)?this.contents=value:this.contents==null?this.contents=Collection.collectionFromPath(this.schema,Array.from(path),value):assertCollection(this.contents)&&this.contents.setIn(path,value)}setSchema(version,options={}){
typeof version=="number"&&(version=String(version));let opt;switch(version){case"1.1":this.directives?this.directives.yaml.version="1.1":this.directives=new directives.Directives({version:"1.1"}),opt=
{resolveKnownTags:!1,schema:"yaml-1.1"};break;case"1.2":case"next":this.directives?this.directives.yaml.version=version:this.directives=new directives.Directives({version}),opt={resolveKnownTags:!0,schema:"\
core"};break;case null:this.directives&&delete this.directives,opt=null;break;default:{let sv=JSON.stringify(version);throw new Error(`Expected '1.1', '1.2' or null as first argument, but found: ${sv}`)}}
if(options.schema instanceof Object)this.schema=options.schema;else if(opt)this.schema=new Schema.Schema(Object.assign(opt,options));else throw new Error("With a null YAML version, the { schema: Schem\
a } option is required")}toJS({json,jsonArg,mapAsMap,maxAliasCount,onAnchor,reviver}={}){let ctx={anchors:new Map,doc:this,keep:!json,mapAsMap:mapAsMap===!0,mapKeyWarned:!1,maxAliasCount:typeof maxAliasCount==
"number"?maxAliasCount:100},res=toJS.toJS(this.contents,jsonArg??"",ctx);if(typeof onAnchor=="function")for(let{count,res:res2}of ctx.anchors.values())onAnchor(res2,count);return typeof reviver=="func\
tion"?applyReviver.applyReviver(reviver,{"":res},"",res):res}toJSON(jsonArg,onAnchor){return this.toJS({json:!0,jsonArg,mapAsMap:!1,onAnchor})}toString(options={}){if(this.errors.length>0)throw new Error(
"Document with errors cannot be stringified");if("indent"in options&&(!Number.isInteger(options.indent)||Number(options.indent)<=0)){let s=JSON.stringify(options.indent);throw new Error(`"indent" opti\
on must be a positive integer, not ${s}`)}return stringifyDocument.stringifyDocument(this,options)}};function assertCollection(contents){if(identity.isCollection(contents))return!0;throw new Error("Ex\
pected a YAML collection as document contents")}exports.Document=Document}});var require_errors=__commonJS({"node_modules/yaml/dist/errors.js"(exports){"use strict";var YAMLError=class extends Error{constructor(name,pos,code,message){super(),this.name=name,this.code=code,this.
message=message,this.pos=pos}},YAMLParseError=class extends YAMLError{constructor(pos,code,message){super("YAMLParseError",pos,code,message)}},YAMLWarning=class extends YAMLError{constructor(pos,code,message){
super("YAMLWarning",pos,code,message)}},prettifyError2=(src,lc)=>error=>{if(error.pos[0]===-1)return;error.linePos=error.pos.map(pos=>lc.linePos(pos));let{line,col}=error.linePos[0];error.message+=` a\
t line ${line}, column ${col}`;let ci=col-1,lineStr=src.substring(lc.lineStarts[line-1],lc.lineStarts[line]).replace(/[\n\r]+$/,"");if(ci>=60&&lineStr.length>80){let trimStart=Math.min(ci-39,lineStr.length-
79);lineStr="\u2026"+lineStr.substring(trimStart),ci-=trimStart-1}if(lineStr.length>80&&(lineStr=lineStr.substring(0,79)+"\u2026"),line>1&&/^ *$/.test(lineStr.substring(0,ci))){let prev=src.substring(
lc.lineStarts[line-2],lc.lineStarts[line-1]);prev.length>80&&(prev=prev.substring(0,79)+`\u2026
`),lineStr=prev+lineStr}if(/[^ ]/.test(lineStr)){let count=1,end=error.linePos[1];end?.line===line&&end.col>col&&(count=Math.max(1,Math.min(end.col-col,80-ci)));let pointer=" ".repeat(ci)+"^".repeat(count);
error.message+=`:

${lineStr}
${pointer}
`}};exports.YAMLError=YAMLError;exports.YAMLParseError=YAMLParseError;exports.YAMLWarning=YAMLWarning;exports.prettifyError=prettifyError2}});var require_resolve_props=__commonJS({"node_modules/yaml/dist/compose/resolve-props.js"(exports){"use strict";function resolveProps(tokens,{flow,indicator,next,offset,onError,parentIndent,startOnNewline}){
let spaceBefore=!1,atNewline=startOnNewline,hasSpace=startOnNewline,comment="",commentSep="",hasNewline=!1,reqSpace=!1,tab=null,anchor=null,tag=null,newlineAfterProp=null,comma=null,found=null,start=null;
for(let token of tokens)switch(reqSpace&&(token.type!=="space"&&token.type!=="newline"&&token.type!=="comma"&&onError(token.offset,"MISSING_CHAR","Tags and anchors must be separated from the next toke\
n by white space"),reqSpace=!1),tab&&(atNewline&&token.type!=="comment"&&token.type!=="newline"&&onError(tab,"TAB_AS_INDENT","Tabs are not allowed as indentation"),tab=null),token.type){case"space":!flow&&
(indicator!=="doc-start"||next?.type!=="flow-collection")&&token.source.includes("	")&&(tab=token),hasSpace=!0;break;case"comment":{hasSpace||onError(token,"MISSING_CHAR","Comments must be separated f\
rom other tokens by white space characters");let cb=token.source.substring(1)||" ";comment?comment+=commentSep+cb:comment=cb,commentSep="",atNewline=!1;break}case"newline":atNewline?comment?comment+=token.
source:(!found||indicator!=="seq-item-ind")&&(spaceBefore=!0):commentSep+=token.source,atNewline=!0,hasNewline=!0,(anchor||tag)&&(newlineAfterProp=token),hasSpace=!0;break;case"anchor":anchor&&onError(
token,"MULTIPLE_ANCHORS","A node can have at most one anchor"),token.source.endsWith(":")&&onError(token.offset+token.source.length-1,"BAD_ALIAS","Anchor ending in : is ambiguous",!0),anchor=token,start??
(start=token.offset),atNewline=!1,hasSpace=!1,reqSpace=!0;break;case"tag":{tag&&onError(token,"MULTIPLE_TAGS","A node can have at most one tag"),tag=token,start??(start=token.offset),atNewline=!1,hasSpace=
!1,reqSpace=!0;break}case indicator:(anchor||tag)&&onError(token,"BAD_PROP_ORDER",`Anchors and tags must be after the ${token.source} indicator`),found&&onError(token,"UNEXPECTED_TOKEN",`Unexpected ${token.
source} in ${flow??"collection"}`),found=token,atNewline=indicator==="seq-item-ind"||indicator==="explicit-key-ind",hasSpace=!1;break;case"comma":if(flow){comma&&onError(token,"UNEXPECTED_TOKEN",`Unex\
pected , in ${flow}`),comma=token,atNewline=!1,hasSpace=!1;break}default:onError(token,"UNEXPECTED_TOKEN",`Unexpected ${token.type} token`),atNewline=!1,hasSpace=!1}let last=tokens[tokens.length-1],end=last?
last.offset+last.source.length:offset;return reqSpace&&next&&next.type!=="space"&&next.type!=="newline"&&next.type!=="comma"&&(next.type!=="scalar"||next.source!=="")&&onError(next.offset,"MISSING_CHA\
R","Tags and anchors must be separated from the next token by white space"),tab&&(atNewline&&tab.indent<=parentIndent||next?.type==="block-map"||next?.type==="block-seq")&&onError(tab,"TAB_AS_INDENT",
"Tabs are not allowed as indentation"),{comma,found,spaceBefore,comment,hasNewline,anchor,tag,newlineAfterProp,end,start:start??end}}exports.resolveProps=resolveProps}});var require_util_contains_newline=__commonJS({"node_modules/yaml/dist/compose/util-contains-newline.js"(exports){"use strict";function containsNewline(key){if(!key)return null;switch(key.type){case"al\
ias":case"scalar":case"double-quoted-scalar":case"single-quoted-scalar":if(key.source.includes(`
`))return!0;if(key.end){for(let st2 of key.end)if(st2.type==="newline")return!0}return!1;case"flow-collection":for(let it of key.items){for(let st2 of it.start)if(st2.type==="newline")return!0;if(it.sep){
for(let st2 of it.sep)if(st2.type==="newline")return!0}if(containsNewline(it.key)||containsNewline(it.value))return!0}return!1;default:return!0}}exports.containsNewline=containsNewline}});var require_util_flow_indent_check=__commonJS({"node_modules/yaml/dist/compose/util-flow-indent-check.js"(exports){"use strict";var utilContainsNewline=require_util_contains_newline();function flowIndentCheck(indent,fc,onError){
if(fc?.type==="flow-collection"){let end=fc.end[0];end.indent===indent&&(end.source==="]"||end.source==="}")&&utilContainsNewline.containsNewline(fc)&&onError(end,"BAD_INDENT","Flow end indicator shou\
ld be more indented than parent",!0)}}exports.flowIndentCheck=flowIndentCheck}});var require_util_map_includes=__commonJS({"node_modules/yaml/dist/compose/util-map-includes.js"(exports){"use strict";var identity=require_identity();function mapIncludes(ctx,items,search){let{uniqueKeys}=ctx.
options;if(uniqueKeys===!1)return!1;let isEqual=typeof uniqueKeys=="function"?uniqueKeys:(a,b3)=>a===b3||identity.isScalar(a)&&identity.isScalar(b3)&&a.value===b3.value;return items.some(pair=>isEqual(
pair.key,search))}exports.mapIncludes=mapIncludes}});var require_resolve_block_map=__commonJS({"node_modules/yaml/dist/compose/resolve-block-map.js"(exports){"use strict";var Pair=require_Pair(),YAMLMap=require_YAMLMap(),resolveProps=require_resolve_props(),
utilContainsNewline=require_util_contains_newline(),utilFlowIndentCheck=require_util_flow_indent_check(),utilMapIncludes=require_util_map_includes(),startColMsg="All mapping items must start at the sa\
me column";function resolveBlockMap({composeNode,composeEmptyNode},ctx,bm,onError,tag){let NodeClass=tag?.nodeClass??YAMLMap.YAMLMap,map=new NodeClass(ctx.schema);ctx.atRoot&&(ctx.atRoot=!1);let offset=bm.
offset,commentEnd=null;for(let collItem of bm.items){let{start,key,sep,value}=collItem,keyProps=resolveProps.resolveProps(start,{indicator:"explicit-key-ind",next:key??sep?.[0],offset,onError,parentIndent:bm.
indent,startOnNewline:!0}),implicitKey=!keyProps.found;if(implicitKey){if(key&&(key.type==="block-seq"?onError(offset,"BLOCK_AS_IMPLICIT_KEY","A block sequence may not be used as an implicit map key"):
"indent"in key&&key.indent!==bm.indent&&onError(offset,"BAD_INDENT",startColMsg)),!keyProps.anchor&&!keyProps.tag&&!sep){commentEnd=keyProps.end,keyProps.comment&&(map.comment?map.comment+=`
`+keyProps.comment:map.comment=keyProps.comment);continue}(keyProps.newlineAfterProp||utilContainsNewline.containsNewline(key))&&onError(key??start[start.length-1],"MULTILINE_IMPLICIT_KEY","Implicit k\
eys need to be on a single line")}else keyProps.found?.indent!==bm.indent&&onError(offset,"BAD_INDENT",startColMsg);ctx.atKey=!0;let keyStart=keyProps.end,keyNode=key?composeNode(ctx,key,keyProps,onError):
composeEmptyNode(ctx,keyStart,start,null,keyProps,onError);ctx.schema.compat&&utilFlowIndentCheck.flowIndentCheck(bm.indent,key,onError),ctx.atKey=!1,utilMapIncludes.mapIncludes(ctx,map.items,keyNode)&&
onError(keyStart,"DUPLICATE_KEY","Map keys must be unique");let valueProps=resolveProps.resolveProps(sep??[],{indicator:"map-value-ind",next:value,offset:keyNode.range[2],onError,parentIndent:bm.indent,
startOnNewline:!key||key.type==="block-scalar"});if(offset=valueProps.end,valueProps.found){implicitKey&&(value?.type==="block-map"&&!valueProps.hasNewline&&onError(offset,"BLOCK_AS_IMPLICIT_KEY","Nes\
ted mappings are not allowed in compact mappings"),ctx.options.strict&&keyProps.start<valueProps.found.offset-1024&&onError(keyNode.range,"KEY_OVER_1024_CHARS","The : indicator must be at most 1024 ch\
ars after the start of an implicit block mapping key"));let valueNode=value?composeNode(ctx,value,valueProps,onError):composeEmptyNode(ctx,offset,sep,null,valueProps,onError);ctx.schema.compat&&utilFlowIndentCheck.
flowIndentCheck(bm.indent,value,onError),offset=valueNode.range[2];let pair=new Pair.Pair(keyNode,valueNode);ctx.options.keepSourceTokens&&(pair.srcToken=collItem),map.items.push(pair)}else{implicitKey&&
onError(keyNode.range,"MISSING_CHAR","Implicit map keys need to be followed by map values"),valueProps.comment&&(keyNode.comment?keyNode.comment+=`
`+valueProps.comment:keyNode.comment=valueProps.comment);let pair=new Pair.Pair(keyNode);ctx.options.keepSourceTokens&&(pair.srcToken=collItem),map.items.push(pair)}}return commentEnd&&commentEnd<offset&&
onError(commentEnd,"IMPOSSIBLE","Map comment with trailing content"),map.range=[bm.offset,offset,commentEnd??offset],map}exports.resolveBlockMap=resolveBlockMap}});var require_resolve_block_seq=__commonJS({"node_modules/yaml/dist/compose/resolve-block-seq.js"(exports){"use strict";var YAMLSeq=require_YAMLSeq(),resolveProps=require_resolve_props(),utilFlowIndentCheck=require_util_flow_indent_check();
function resolveBlockSeq({composeNode,composeEmptyNode},ctx,bs2,onError,tag){let NodeClass=tag?.nodeClass??YAMLSeq.YAMLSeq,seq=new NodeClass(ctx.schema);ctx.atRoot&&(ctx.atRoot=!1),ctx.atKey&&(ctx.atKey=
!1);let offset=bs2.offset,commentEnd=null;for(let{start,value}of bs2.items){let props=resolveProps.resolveProps(start,{indicator:"seq-item-ind",next:value,offset,onError,parentIndent:bs2.indent,startOnNewline:!0});
if(!props.found)if(props.anchor||props.tag||value)value?.type==="block-seq"?onError(props.end,"BAD_INDENT","All sequence items must start at the same column"):onError(offset,"MISSING_CHAR","Sequence i\
tem without - indicator");else{commentEnd=props.end,props.comment&&(seq.comment=props.comment);continue}let node=value?composeNode(ctx,value,props,onError):composeEmptyNode(ctx,props.end,start,null,props,
onError);ctx.schema.compat&&utilFlowIndentCheck.flowIndentCheck(bs2.indent,value,onError),offset=node.range[2],seq.items.push(node)}return seq.range=[bs2.offset,offset,commentEnd??offset],seq}exports.
resolveBlockSeq=resolveBlockSeq}});var require_resolve_end=__commonJS({"node_modules/yaml/dist/compose/resolve-end.js"(exports){"use strict";function resolveEnd(end,offset,reqSpace,onError){let comment="";if(end){let hasSpace=!1,sep="";
for(let token of end){let{source,type}=token;switch(type){case"space":hasSpace=!0;break;case"comment":{reqSpace&&!hasSpace&&onError(token,"MISSING_CHAR","Comments must be separated from other tokens b\
y white space characters");let cb=source.substring(1)||" ";comment?comment+=sep+cb:comment=cb,sep="";break}case"newline":comment&&(sep+=source),hasSpace=!0;break;default:onError(token,"UNEXPECTED_TOKE\
N",`Unexpected ${type} at node end`)}offset+=source.length}}return{comment,offset}}exports.resolveEnd=resolveEnd}});var require_resolve_flow_collection=__commonJS({"node_modules/yaml/dist/compose/resolve-flow-collection.js"(exports){"use strict";var identity=require_identity(),Pair=require_Pair(),YAMLMap=require_YAMLMap(),
YAMLSeq=require_YAMLSeq(),resolveEnd=require_resolve_end(),resolveProps=require_resolve_props(),utilContainsNewline=require_util_contains_newline(),utilMapIncludes=require_util_map_includes(),blockMsg="\
Block collections are not allowed within flow collections",isBlock=token=>token&&(token.type==="block-map"||token.type==="block-seq");function resolveFlowCollection({composeNode,composeEmptyNode},ctx,fc,onError,tag){
let isMap=fc.start.source==="{",fcName=isMap?"flow map":"flow sequence",NodeClass=tag?.nodeClass??(isMap?YAMLMap.YAMLMap:YAMLSeq.YAMLSeq),coll=new NodeClass(ctx.schema);coll.flow=!0;let atRoot=ctx.atRoot;
atRoot&&(ctx.atRoot=!1),ctx.atKey&&(ctx.atKey=!1);let offset=fc.offset+fc.start.source.length;for(let i=0;i<fc.items.length;++i){let collItem=fc.items[i],{start,key,sep,value}=collItem,props=resolveProps.
resolveProps(start,{flow:fcName,indicator:"explicit-key-ind",next:key??sep?.[0],offset,onError,parentIndent:fc.indent,startOnNewline:!1});if(!props.found){if(!props.anchor&&!props.tag&&!sep&&!value){i===
0&&props.comma?onError(props.comma,"UNEXPECTED_TOKEN",`Unexpected , in ${fcName}`):i<fc.items.length-1&&onError(props.start,"UNEXPECTED_TOKEN",`Unexpected empty item in ${fcName}`),props.comment&&(coll.
comment?coll.comment+=`
`+props.comment:coll.comment=props.comment),offset=props.end;continue}!isMap&&ctx.options.strict&&utilContainsNewline.containsNewline(key)&&onError(key,"MULTILINE_IMPLICIT_KEY","Implicit keys of flow \
sequence pairs need to be on a single line")}if(i===0)props.comma&&onError(props.comma,"UNEXPECTED_TOKEN",`Unexpected , in ${fcName}`);else if(props.comma||onError(props.start,"MISSING_CHAR",`Missing \
, between ${fcName} items`),props.comment){let prevItemComment="";loop:for(let st2 of start)switch(st2.type){case"comma":case"space":break;case"comment":prevItemComment=st2.source.substring(1);break loop;default:
break loop}if(prevItemComment){let prev=coll.items[coll.items.length-1];identity.isPair(prev)&&(prev=prev.value??prev.key),prev.comment?prev.comment+=`
`+prevItemComment:prev.comment=prevItemComment,props.comment=props.comment.substring(prevItemComment.length+1)}}if(!isMap&&!sep&&!props.found){let valueNode=value?composeNode(ctx,value,props,onError):
composeEmptyNode(ctx,props.end,sep,null,props,onError);coll.items.push(valueNode),offset=valueNode.range[2],isBlock(value)&&onError(valueNode.range,"BLOCK_IN_FLOW",blockMsg)}else{ctx.atKey=!0;let keyStart=props.
end,keyNode=key?composeNode(ctx,key,props,onError):composeEmptyNode(ctx,keyStart,start,null,props,onError);isBlock(key)&&onError(keyNode.range,"BLOCK_IN_FLOW",blockMsg),ctx.atKey=!1;let valueProps=resolveProps.
resolveProps(sep??[],{flow:fcName,indicator:"map-value-ind",next:value,offset:keyNode.range[2],onError,parentIndent:fc.indent,startOnNewline:!1});if(valueProps.found){if(!isMap&&!props.found&&ctx.options.
strict){if(sep)for(let st2 of sep){if(st2===valueProps.found)break;if(st2.type==="newline"){onError(st2,"MULTILINE_IMPLICIT_KEY","Implicit keys of flow sequence pairs need to be on a single line");break}}
props.start<valueProps.found.offset-1024&&onError(valueProps.found,"KEY_OVER_1024_CHARS","The : indicator must be at most 1024 chars after the start of an implicit flow sequence key")}}else value&&("s\
ource"in value&&value.source?.[0]===":"?onError(value,"MISSING_CHAR",`Missing space after : in ${fcName}`):onError(valueProps.start,"MISSING_CHAR",`Missing , or : between ${fcName} items`));let valueNode=value?
composeNode(ctx,value,valueProps,onError):valueProps.found?composeEmptyNode(ctx,valueProps.end,sep,null,valueProps,onError):null;valueNode?isBlock(value)&&onError(valueNode.range,"BLOCK_IN_FLOW",blockMsg):
valueProps.comment&&(keyNode.comment?keyNode.comment+=`
`+valueProps.comment:keyNode.comment=valueProps.comment);let pair=new Pair.Pair(keyNode,valueNode);if(ctx.options.keepSourceTokens&&(pair.srcToken=collItem),isMap){let map=coll;utilMapIncludes.mapIncludes(
ctx,map.items,keyNode)&&onError(keyStart,"DUPLICATE_KEY","Map keys must be unique"),map.items.push(pair)}else{let map=new YAMLMap.YAMLMap(ctx.schema);map.flow=!0,map.items.push(pair);let endRange=(valueNode??
keyNode).range;map.range=[keyNode.range[0],endRange[1],endRange[2]],coll.items.push(map)}offset=valueNode?valueNode.range[2]:valueProps.end}}let expectedEnd=isMap?"}":"]",[ce3,...ee3]=fc.end,cePos=offset;
if(ce3?.source===expectedEnd)cePos=ce3.offset+ce3.source.length;else{let name=fcName[0].toUpperCase()+fcName.substring(1),msg=atRoot?`${name} must end with a ${expectedEnd}`:`${name} in block collecti\
on must be sufficiently indented and end with a ${expectedEnd}`;onError(offset,atRoot?"MISSING_CHAR":"BAD_INDENT",msg),ce3&&ce3.source.length!==1&&ee3.unshift(ce3)}if(ee3.length>0){let end=resolveEnd.
resolveEnd(ee3,cePos,ctx.options.strict,onError);end.comment&&(coll.comment?coll.comment+=`
`+end.comment:coll.comment=end.comment),coll.range=[fc.offset,cePos,end.offset]}else coll.range=[fc.offset,cePos,cePos];return coll}exports.resolveFlowCollection=resolveFlowCollection}});var require_compose_collection=__commonJS({"node_modules/yaml/dist/compose/compose-collection.js"(exports){"use strict";var identity=require_identity(),Scalar=require_Scalar(),YAMLMap=require_YAMLMap(),
YAMLSeq=require_YAMLSeq(),resolveBlockMap=require_resolve_block_map(),resolveBlockSeq=require_resolve_block_seq(),resolveFlowCollection=require_resolve_flow_collection();function resolveCollection(CN,ctx,token,onError,tagName,tag){
let coll=token.type==="block-map"?resolveBlockMap.resolveBlockMap(CN,ctx,token,onError,tag):token.type==="block-seq"?resolveBlockSeq.resolveBlockSeq(CN,ctx,token,onError,tag):resolveFlowCollection.resolveFlowCollection(
CN,ctx,token,onError,tag),Coll=coll.constructor;return tagName==="!"||tagName===Coll.tagName?(coll.tag=Coll.tagName,coll):(tagName&&(coll.tag=tagName),coll)}function composeCollection(CN,ctx,token,props,onError){
let tagToken=props.tag,tagName=tagToken?ctx.directives.tagName(tagToken.source,msg=>onError(tagToken,"TAG_RESOLVE_FAILED",msg)):null;if(token.type==="block-seq"){let{anchor,newlineAfterProp:nl}=props,
lastProp=anchor&&tagToken?anchor.offset>tagToken.offset?anchor:tagToken:anchor??tagToken;lastProp&&(!nl||nl.offset<lastProp.offset)&&onError(lastProp,"MISSING_CHAR","Missing newline after block sequen\
ce props")}let expType=token.type==="block-map"?"map":token.type==="block-seq"?"seq":token.start.source==="{"?"map":"seq";if(!tagToken||!tagName||tagName==="!"||tagName===YAMLMap.YAMLMap.tagName&&expType===
"map"||tagName===YAMLSeq.YAMLSeq.tagName&&expType==="seq")return resolveCollection(CN,ctx,token,onError,tagName);let tag=ctx.schema.tags.find(t2=>t2.tag===tagName&&t2.collection===expType);if(!tag){let kt2=ctx.
schema.knownTags[tagName];if(kt2?.collection===expType)ctx.schema.tags.push(Object.assign({},kt2,{default:!1})),tag=kt2;else return kt2?onError(tagToken,"BAD_COLLECTION_TYPE",`${kt2.tag} used for ${expType}\
 collection, but expects ${kt2.collection??"scalar"}`,!0):onError(tagToken,"TAG_RESOLVE_FAILED",`Unresolved tag: ${tagName}`,!0),resolveCollection(CN,ctx,token,onError,tagName)}let coll=resolveCollection(
CN,ctx,token,onError,tagName,tag),res=tag.resolve?.(coll,msg=>onError(tagToken,"TAG_RESOLVE_FAILED",msg),ctx.options)??coll,node=identity.isNode(res)?res:new Scalar.Scalar(res);return node.range=coll.
range,node.tag=tagName,tag?.format&&(node.format=tag.format),node}exports.composeCollection=composeCollection}});var require_resolve_block_scalar=__commonJS({"node_modules/yaml/dist/compose/resolve-block-scalar.js"(exports){"use strict";var Scalar=require_Scalar();function resolveBlockScalar(ctx,scalar,onError){
let start=scalar.offset,header=parseBlockScalarHeader(scalar,ctx.options.strict,onError);if(!header)return{value:"",type:null,comment:"",range:[start,start,start]};let type=header.mode===">"?Scalar.Scalar.
BLOCK_FOLDED:Scalar.Scalar.BLOCK_LITERAL,lines=scalar.source?splitLines(scalar.source):[],chompStart=lines.length;for(let i=lines.length-1;i>=0;--i){let content=lines[i][1];if(content===""||content===
"\r")chompStart=i;else break}if(chompStart===0){let value2=header.chomp==="+"&&lines.length>0?`
`.repeat(Math.max(1,lines.length-1)):"",end2=start+header.length;return scalar.source&&(end2+=scalar.source.length),{value:value2,type,comment:header.comment,range:[start,end2,end2]}}let trimIndent=scalar.
indent+header.indent,offset=scalar.offset+header.length,contentStart=0;for(let i=0;i<chompStart;++i){let[indent,content]=lines[i];if(content===""||content==="\r")header.indent===0&&indent.length>trimIndent&&
(trimIndent=indent.length);else{indent.length<trimIndent&&onError(offset+indent.length,"MISSING_CHAR","Block scalars with more-indented leading empty lines must use an explicit indentation indicator"),
header.indent===0&&(trimIndent=indent.length),contentStart=i,trimIndent===0&&!ctx.atRoot&&onError(offset,"BAD_INDENT","Block scalar values in collections must be indented");break}offset+=indent.length+
content.length+1}for(let i=lines.length-1;i>=chompStart;--i)lines[i][0].length>trimIndent&&(chompStart=i+1);let value="",sep="",prevMoreIndented=!1;for(let i=0;i<contentStart;++i)value+=lines[i][0].slice(
trimIndent)+`
`;for(let i=contentStart;i<chompStart;++i){let[indent,content]=lines[i];offset+=indent.length+content.length+1;let crlf=content[content.length-1]==="\r";if(crlf&&(content=content.slice(0,-1)),content&&
indent.length<trimIndent){let message=`Block scalar lines must not be less indented than their ${header.indent?"explicit indentation indicator":"first line"}`;onError(offset-content.length-(crlf?2:1),
"BAD_INDENT",message),indent=""}type===Scalar.Scalar.BLOCK_LITERAL?(value+=sep+indent.slice(trimIndent)+content,sep=`
`):indent.length>trimIndent||content[0]==="	"?(sep===" "?sep=`
`:!prevMoreIndented&&sep===`
`&&(sep=`

`),value+=sep+indent.slice(trimIndent)+content,sep=`
`,prevMoreIndented=!0):content===""?sep===`
`?value+=`
`:sep=`
`:(value+=sep+content,sep=" ",prevMoreIndented=!1)}switch(header.chomp){case"-":break;case"+":for(let i=chompStart;i<lines.length;++i)value+=`
`+lines[i][0].slice(trimIndent);value[value.length-1]!==`
`&&(value+=`
`);break;default:value+=`
`}let end=start+header.length+scalar.source.length;return{value,type,comment:header.comment,range:[start,end,end]}}function parseBlockScalarHeader({offset,props},strict,onError){if(props[0].type!=="bl\
ock-scalar-header")return onError(props[0],"IMPOSSIBLE","Block scalar header not found"),null;let{source}=props[0],mode=source[0],indent=0,chomp="",error=-1;for(let i=1;i<source.length;++i){let ch=source[i];
if(!chomp&&(ch==="-"||ch==="+"))chomp=ch;else{let n=Number(ch);!indent&&n?indent=n:error===-1&&(error=offset+i)}}error!==-1&&onError(error,"UNEXPECTED_TOKEN",`Block scalar header includes extra charac\
ters: ${source}`);let hasSpace=!1,comment="",length=source.length;for(let i=1;i<props.length;++i){let token=props[i];switch(token.type){case"space":hasSpace=!0;case"newline":length+=token.source.length;
break;case"comment":strict&&!hasSpace&&onError(token,"MISSING_CHAR","Comments must be separated from other tokens by white space characters"),length+=token.source.length,comment=token.source.substring(
1);break;case"error":onError(token,"UNEXPECTED_TOKEN",token.message),length+=token.source.length;break;default:{let message=`Unexpected token in block scalar header: ${token.type}`;onError(token,"UNEX\
PECTED_TOKEN",message);let ts2=token.source;ts2&&typeof ts2=="string"&&(length+=ts2.length)}}}return{mode,indent,chomp,comment,length}}function splitLines(source){let split=source.split(/\n( *)/),first=split[0],
m3=first.match(/^( *)/),lines=[m3?.[1]?[m3[1],first.slice(m3[1].length)]:["",first]];for(let i=1;i<split.length;i+=2)lines.push([split[i],split[i+1]]);return lines}exports.resolveBlockScalar=resolveBlockScalar}});var require_resolve_flow_scalar=__commonJS({"node_modules/yaml/dist/compose/resolve-flow-scalar.js"(exports){"use strict";var Scalar=require_Scalar(),resolveEnd=require_resolve_end();function resolveFlowScalar(scalar,strict,onError){
let{offset,type,source,end}=scalar,_type,value,_onError=(rel,code,msg)=>onError(offset+rel,code,msg);switch(type){case"scalar":_type=Scalar.Scalar.PLAIN,value=plainValue(source,_onError);break;case"si\
ngle-quoted-scalar":_type=Scalar.Scalar.QUOTE_SINGLE,value=singleQuotedValue(source,_onError);break;case"double-quoted-scalar":_type=Scalar.Scalar.QUOTE_DOUBLE,value=doubleQuotedValue(source,_onError);
break;default:return onError(scalar,"UNEXPECTED_TOKEN",`Expected a flow scalar value, but found: ${type}`),{value:"",type:null,comment:"",range:[offset,offset+source.length,offset+source.length]}}let valueEnd=offset+
source.length,re3=resolveEnd.resolveEnd(end,valueEnd,strict,onError);return{value,type:_type,comment:re3.comment,range:[offset,valueEnd,re3.offset]}}function plainValue(source,onError){let badChar="";
switch(source[0]){case"	":badChar="a tab character";break;case",":badChar="flow indicator character ,";break;case"%":badChar="directive indicator character %";break;case"|":case">":{badChar=`block sca\
lar indicator ${source[0]}`;break}case"@":case"`":{badChar=`reserved character ${source[0]}`;break}}return badChar&&onError(0,"BAD_SCALAR_START",`Plain value cannot start with ${badChar}`),unfoldLines(
source)}function singleQuotedValue(source,onError){return(source[source.length-1]!=="'"||source.length===1)&&onError(source.length,"MISSING_CHAR","Missing closing 'quote"),unfoldLines(source.slice(1,-1)).
replace(/''/g,"'")}function unfoldLines(source){let line=/(.*?)\r?\n/sy,match=line.exec(source);if(!match)return source;let trimEnd,trimBoth;try{trimEnd=new RegExp("(?<![ 	])[ 	]+$"),trimBoth=new RegExp(
"^[ 	]+|(?<![ 	])[ 	]+$","g")}catch{trimEnd=/[ \t]+$/,trimBoth=/^[ \t]+|[ \t]+$/g}let res=match[1].replace(trimEnd,""),sep=" ",pos=line.lastIndex;for(;match=line.exec(source);){let lm=match[1].replace(
trimBoth,"");lm===""?sep===`
`?res+=sep:sep=`
`:(res+=sep+lm,sep=" "),pos=line.lastIndex}let last=/[ \t]*(.*)/sy;return last.lastIndex=pos,match=last.exec(source),res+sep+(match?.[1]??"")}function doubleQuotedValue(source,onError){let res="";for(let i=1;i<
source.length-1;++i){let ch=source[i];if(!(ch==="\r"&&source[i+1]===`
`))if(ch===`
`){let{fold,offset}=foldNewline(source,i);res+=fold,i=offset}else if(ch==="\\"){let next=source[++i],cc=escapeCodes[next];if(cc)res+=cc;else if(next===`
`)for(next=source[i+1];next===" "||next==="	";)next=source[++i+1];else if(next==="\r"&&source[i+1]===`
`)for(next=source[++i+1];next===" "||next==="	";)next=source[++i+1];else if(next==="x"||next==="u"||next==="U"){let length=next==="x"?2:next==="u"?4:8;res+=parseCharCode(source,i+1,length,onError),i+=
length}else{let raw=source.substr(i-1,2);onError(i-1,"BAD_DQ_ESCAPE",`Invalid escape sequence ${raw}`),res+=raw}}else if(ch===" "||ch==="	"){let wsStart=i,next=source[i+1];for(;next===" "||next==="	";)
next=source[++i+1];next!==`
`&&!(next==="\r"&&source[i+2]===`
`)&&(res+=i>wsStart?source.slice(wsStart,i+1):ch)}else res+=ch}return(source[source.length-1]!=='"'||source.length===1)&&onError(source.length,"MISSING_CHAR",'Missing closing "quote'),res}function foldNewline(source,offset){
let fold="",ch=source[offset+1];for(;(ch===" "||ch==="	"||ch===`
`||ch==="\r")&&!(ch==="\r"&&source[offset+2]!==`
`);)ch===`
`&&(fold+=`
`),offset+=1,ch=source[offset+1];return fold||(fold=" "),{fold,offset}}var escapeCodes={0:"\0",a:"\x07",b:"\b",e:"\x1B",f:"\f",n:`
`,r:"\r",t:"	",v:"\v",N:"\x85",_:"\xA0",L:"\u2028",P:"\u2029"," ":" ",'"':'"',"/":"/","\\":"\\","	":"	"};function parseCharCode(source,offset,length,onError){let cc=source.substr(offset,length),code=cc.
length===length&&/^[0-9a-fA-F]+$/.test(cc)?parseInt(cc,16):NaN;try{return String.fromCodePoint(code)}catch{let raw=source.substr(offset-2,length+2);return onError(offset-2,"BAD_DQ_ESCAPE",`Invalid esc\
ape sequence ${raw}`),raw}}exports.resolveFlowScalar=resolveFlowScalar}});var require_compose_scalar=__commonJS({"node_modules/yaml/dist/compose/compose-scalar.js"(exports){"use strict";var identity=require_identity(),Scalar=require_Scalar(),resolveBlockScalar=require_resolve_block_scalar(),
resolveFlowScalar=require_resolve_flow_scalar();function composeScalar(ctx,token,tagToken,onError){let{value,type,comment,range}=token.type==="block-scalar"?resolveBlockScalar.resolveBlockScalar(ctx,token,
onError):resolveFlowScalar.resolveFlowScalar(token,ctx.options.strict,onError),tagName=tagToken?ctx.directives.tagName(tagToken.source,msg=>onError(tagToken,"TAG_RESOLVE_FAILED",msg)):null,tag;ctx.options.
stringKeys&&ctx.atKey?tag=ctx.schema[identity.SCALAR]:tagName?tag=findScalarTagByName(ctx.schema,value,tagName,tagToken,onError):token.type==="scalar"?tag=findScalarTagByTest(ctx,value,token,onError):
tag=ctx.schema[identity.SCALAR];let scalar;try{let res=tag.resolve(value,msg=>onError(tagToken??token,"TAG_RESOLVE_FAILED",msg),ctx.options);scalar=identity.isScalar(res)?res:new Scalar.Scalar(res)}catch(error){
let msg=error instanceof Error?error.message:String(error);onError(tagToken??token,"TAG_RESOLVE_FAILED",msg),scalar=new Scalar.Scalar(value)}return scalar.range=range,scalar.source=value,type&&(scalar.
type=type),tagName&&(scalar.tag=tagName),tag.format&&(scalar.format=tag.format),comment&&(scalar.comment=comment),scalar}function findScalarTagByName(schema,value,tagName,tagToken,onError){if(tagName===
"!")return schema[identity.SCALAR];let matchWithTest=[];for(let tag of schema.tags)if(!tag.collection&&tag.tag===tagName)if(tag.default&&tag.test)matchWithTest.push(tag);else return tag;for(let tag of matchWithTest)
if(tag.test?.test(value))return tag;let kt2=schema.knownTags[tagName];return kt2&&!kt2.collection?(schema.tags.push(Object.assign({},kt2,{default:!1,test:void 0})),kt2):(onError(tagToken,"TAG_RESOLVE_\
FAILED",`Unresolved tag: ${tagName}`,tagName!=="tag:yaml.org,2002:str"),schema[identity.SCALAR])}function findScalarTagByTest({atKey,directives,schema},value,token,onError){let tag=schema.tags.find(tag2=>(tag2.
default===!0||atKey&&tag2.default==="key")&&tag2.test?.test(value))||schema[identity.SCALAR];if(schema.compat){let compat=schema.compat.find(tag2=>tag2.default&&tag2.test?.test(value))??schema[identity.
SCALAR];if(tag.tag!==compat.tag){let ts2=directives.tagString(tag.tag),cs2=directives.tagString(compat.tag),msg=`Value may be parsed as either ${ts2} or ${cs2}`;onError(token,"TAG_RESOLVE_FAILED",msg,
!0)}}return tag}exports.composeScalar=composeScalar}});var require_util_empty_scalar_position=__commonJS({"node_modules/yaml/dist/compose/util-empty-scalar-position.js"(exports){"use strict";function emptyScalarPosition(offset,before,pos){if(before){pos??
(pos=before.length);for(let i=pos-1;i>=0;--i){let st2=before[i];switch(st2.type){case"space":case"comment":case"newline":offset-=st2.source.length;continue}for(st2=before[++i];st2?.type==="space";)offset+=
st2.source.length,st2=before[++i];break}}return offset}exports.emptyScalarPosition=emptyScalarPosition}});var require_compose_node=__commonJS({"node_modules/yaml/dist/compose/compose-node.js"(exports){"use strict";var Alias=require_Alias(),identity=require_identity(),composeCollection=require_compose_collection(),
composeScalar=require_compose_scalar(),resolveEnd=require_resolve_end(),utilEmptyScalarPosition=require_util_empty_scalar_position(),CN={composeNode,composeEmptyNode};function composeNode(ctx,token,props,onError){
let atKey=ctx.atKey,{spaceBefore,comment,anchor,tag}=props,node,isSrcToken=!0;switch(token.type){case"alias":node=composeAlias(ctx,token,onError),(anchor||tag)&&onError(token,"ALIAS_PROPS","An alias n\
ode must not specify any properties");break;case"scalar":case"single-quoted-scalar":case"double-quoted-scalar":case"block-scalar":node=composeScalar.composeScalar(ctx,token,tag,onError),anchor&&(node.
anchor=anchor.source.substring(1));break;case"block-map":case"block-seq":case"flow-collection":try{node=composeCollection.composeCollection(CN,ctx,token,props,onError),anchor&&(node.anchor=anchor.source.
substring(1))}catch(error){let message=error instanceof Error?error.message:String(error);onError(token,"RESOURCE_EXHAUSTION",message)}break;default:{let message=token.type==="error"?token.message:`Un\
supported token (type: ${token.type})`;onError(token,"UNEXPECTED_TOKEN",message),isSrcToken=!1}}return node??(node=composeEmptyNode(ctx,token.offset,void 0,null,props,onError)),anchor&&node.anchor===""&&
onError(anchor,"BAD_ALIAS","Anchor cannot be an empty string"),atKey&&ctx.options.stringKeys&&(!identity.isScalar(node)||typeof node.value!="string"||node.tag&&node.tag!=="tag:yaml.org,2002:str")&&onError(
tag??token,"NON_STRING_KEY","With stringKeys, all keys must be strings"),spaceBefore&&(node.spaceBefore=!0),comment&&(token.type==="scalar"&&token.source===""?node.comment=comment:node.commentBefore=comment),
ctx.options.keepSourceTokens&&isSrcToken&&(node.srcToken=token),node}function composeEmptyNode(ctx,offset,before,pos,{spaceBefore,comment,anchor,tag,end},onError){let token={type:"scalar",offset:utilEmptyScalarPosition.
emptyScalarPosition(offset,before,pos),indent:-1,source:""},node=composeScalar.composeScalar(ctx,token,tag,onError);return anchor&&(node.anchor=anchor.source.substring(1),node.anchor===""&&onError(anchor,
"BAD_ALIAS","Anchor cannot be an empty string")),spaceBefore&&(node.spaceBefore=!0),comment&&(node.comment=comment,node.range[2]=end),node}function composeAlias({options},{offset,source,end},onError){
let alias=new Alias.Alias(source.substring(1));alias.source===""&&onError(offset,"BAD_ALIAS","Alias cannot be an empty string"),alias.source.endsWith(":")&&onError(offset+source.length-1,"BAD_ALIAS","\
Alias ending in : is ambiguous",!0);let valueEnd=offset+source.length,re3=resolveEnd.resolveEnd(end,valueEnd,options.strict,onError);return alias.range=[offset,valueEnd,re3.offset],re3.comment&&(alias.
comment=re3.comment),alias}exports.composeEmptyNode=composeEmptyNode;exports.composeNode=composeNode}});var require_compose_doc=__commonJS({"node_modules/yaml/dist/compose/compose-doc.js"(exports){"use strict";var Document=require_Document(),composeNode=require_compose_node(),resolveEnd=require_resolve_end(),
resolveProps=require_resolve_props();function composeDoc(options,directives,{offset,start,value,end},onError){let opts=Object.assign({_directives:directives},options),doc=new Document.Document(void 0,
opts),ctx={atKey:!1,atRoot:!0,directives:doc.directives,options:doc.options,schema:doc.schema},props=resolveProps.resolveProps(start,{indicator:"doc-start",next:value??end?.[0],offset,onError,parentIndent:0,
startOnNewline:!0});props.found&&(doc.directives.docStart=!0,value&&(value.type==="block-map"||value.type==="block-seq")&&!props.hasNewline&&onError(props.end,"MISSING_CHAR","Block collection cannot s\
tart on same line with directives-end marker")),doc.contents=value?composeNode.composeNode(ctx,value,props,onError):composeNode.composeEmptyNode(ctx,props.end,start,null,props,onError);let contentEnd=doc.
contents.range[2],re3=resolveEnd.resolveEnd(end,contentEnd,!1,onError);return re3.comment&&(doc.comment=re3.comment),doc.range=[offset,contentEnd,re3.offset],doc}exports.composeDoc=composeDoc}});var require_composer=__commonJS({"node_modules/yaml/dist/compose/composer.js"(exports){"use strict";var node_process=__require("process"),directives=require_directives(),Document=require_Document(),errors=require_errors(),
identity=require_identity(),composeDoc=require_compose_doc(),resolveEnd=require_resolve_end();function getErrorPos(src){if(typeof src=="number")return[src,src+1];if(Array.isArray(src))return src.length===
2?src:[src[0],src[1]];let{offset,source}=src;return[offset,offset+(typeof source=="string"?source.length:1)]}function parsePrelude(prelude){let comment="",atComment=!1,afterEmptyLine=!1;for(let i=0;i<
prelude.length;++i){let source=prelude[i];switch(source[0]){case"#":comment+=(comment===""?"":afterEmptyLine?`

`:`
`)+(source.substring(1)||" "),atComment=!0,afterEmptyLine=!1;break;case"%":prelude[i+1]?.[0]!=="#"&&(i+=1),atComment=!1;break;default:atComment||(afterEmptyLine=!0),atComment=!1}}return{comment,afterEmptyLine}}
var Composer=class{constructor(options={}){this.doc=null,this.atDirectives=!1,this.prelude=[],this.errors=[],this.warnings=[],this.onError=(source,code,message,warning)=>{let pos=getErrorPos(source);warning?
this.warnings.push(new errors.YAMLWarning(pos,code,message)):this.errors.push(new errors.YAMLParseError(pos,code,message))},this.directives=new directives.Directives({version:options.version||"1.2"}),
this.options=options}decorate(doc,afterDoc){let{comment,afterEmptyLine}=parsePrelude(this.prelude);if(comment){let dc=doc.contents;if(afterDoc)doc.comment=doc.comment?`${doc.comment}
${comment}`:comment;else if(afterEmptyLine||doc.directives.docStart||!dc)doc.commentBefore=comment;else if(identity.isCollection(dc)&&!dc.flow&&dc.items.length>0){let it=dc.items[0];identity.isPair(it)&&
(it=it.key);let cb=it.commentBefore;it.commentBefore=cb?`${comment}
${cb}`:comment}else{let cb=dc.commentBefore;dc.commentBefore=cb?`${comment}
${cb}`:comment}}if(afterDoc){for(let i=0;i<this.errors.length;++i)doc.errors.push(this.errors[i]);for(let i=0;i<this.warnings.length;++i)doc.warnings.push(this.warnings[i])}else doc.errors=this.errors,
doc.warnings=this.warnings;this.prelude=[],this.errors=[],this.warnings=[]}streamInfo(){return{comment:parsePrelude(this.prelude).comment,directives:this.directives,errors:this.errors,warnings:this.warnings}}*compose(tokens,forceDoc=!1,endOffset=-1){
for(let token of tokens)yield*this.next(token);yield*this.end(forceDoc,endOffset)}*next(token){switch(node_process.env.LOG_STREAM&&console.dir(token,{depth:null}),token.type){case"directive":this.directives.
add(token.source,(offset,message,warning)=>{let pos=getErrorPos(token);pos[0]+=offset,this.onError(pos,"BAD_DIRECTIVE",message,warning)}),this.prelude.push(token.source),this.atDirectives=!0;break;case"\
document":{let doc=composeDoc.composeDoc(this.options,this.directives,token,this.onError);this.atDirectives&&!doc.directives.docStart&&this.onError(token,"MISSING_CHAR","Missing directives-end/doc-sta\
rt indicator line"),this.decorate(doc,!1),this.doc&&(yield this.doc),this.doc=doc,this.atDirectives=!1;break}case"byte-order-mark":case"space":break;case"comment":case"newline":this.prelude.push(token.
source);break;case"error":{let msg=token.source?`${token.message}: ${JSON.stringify(token.source)}`:token.message,error=new errors.YAMLParseError(getErrorPos(token),"UNEXPECTED_TOKEN",msg);this.atDirectives||
!this.doc?this.errors.push(error):this.doc.errors.push(error);break}case"doc-end":{if(!this.doc){let msg="Unexpected doc-end without preceding document";this.errors.push(new errors.YAMLParseError(getErrorPos(
token),"UNEXPECTED_TOKEN",msg));break}this.doc.directives.docEnd=!0;let end=resolveEnd.resolveEnd(token.end,token.offset+token.source.length,this.doc.options.strict,this.onError);if(this.decorate(this.
doc,!0),end.comment){let dc=this.doc.comment;this.doc.comment=dc?`${dc}
${end.comment}`:end.comment}this.doc.range[2]=end.offset;break}default:this.errors.push(new errors.YAMLParseError(getErrorPos(token),"UNEXPECTED_TOKEN",`Unsupported token ${token.type}`))}}*end(forceDoc=!1,endOffset=-1){
if(this.doc)this.decorate(this.doc,!0),yield this.doc,this.doc=null;else if(forceDoc){let opts=Object.assign({_directives:this.directives},this.options),doc=new Document.Document(void 0,opts);this.atDirectives&&
this.onError(endOffset,"MISSING_CHAR","Missing directives-end indicator line"),doc.range=[0,endOffset,endOffset],this.decorate(doc,!1),yield doc}}};exports.Composer=Composer}});var require_cst_scalar=__commonJS({"node_modules/yaml/dist/parse/cst-scalar.js"(exports){"use strict";var resolveBlockScalar=require_resolve_block_scalar(),resolveFlowScalar=require_resolve_flow_scalar(),
errors=require_errors(),stringifyString=require_stringifyString();function resolveAsScalar(token,strict=!0,onError){if(token){let _onError=(pos,code,message)=>{let offset=typeof pos=="number"?pos:Array.
isArray(pos)?pos[0]:pos.offset;if(onError)onError(offset,code,message);else throw new errors.YAMLParseError([offset,offset+1],code,message)};switch(token.type){case"scalar":case"single-quoted-scalar":case"\
double-quoted-scalar":return resolveFlowScalar.resolveFlowScalar(token,strict,_onError);case"block-scalar":return resolveBlockScalar.resolveBlockScalar({options:{strict}},token,_onError)}}return null}
function createScalarToken(value,context){let{implicitKey=!1,indent,inFlow=!1,offset=-1,type="PLAIN"}=context,source=stringifyString.stringifyString({type,value},{implicitKey,indent:indent>0?" ".repeat(
indent):"",inFlow,options:{blockQuote:!0,lineWidth:-1}}),end=context.end??[{type:"newline",offset:-1,indent,source:`
`}];switch(source[0]){case"|":case">":{let he3=source.indexOf(`
`),head=source.substring(0,he3),body=source.substring(he3+1)+`
`,props=[{type:"block-scalar-header",offset,indent,source:head}];return addEndtoBlockProps(props,end)||props.push({type:"newline",offset:-1,indent,source:`
`}),{type:"block-scalar",offset,indent,props,source:body}}case'"':return{type:"double-quoted-scalar",offset,indent,source,end};case"'":return{type:"single-quoted-scalar",offset,indent,source,end};default:
return{type:"scalar",offset,indent,source,end}}}function setScalarValue(token,value,context={}){let{afterKey=!1,implicitKey=!1,inFlow=!1,type}=context,indent="indent"in token?token.indent:null;if(afterKey&&
typeof indent=="number"&&(indent+=2),!type)switch(token.type){case"single-quoted-scalar":type="QUOTE_SINGLE";break;case"double-quoted-scalar":type="QUOTE_DOUBLE";break;case"block-scalar":{let header=token.
props[0];if(header.type!=="block-scalar-header")throw new Error("Invalid block scalar header");type=header.source[0]===">"?"BLOCK_FOLDED":"BLOCK_LITERAL";break}default:type="PLAIN"}let source=stringifyString.
stringifyString({type,value},{implicitKey:implicitKey||indent===null,indent:indent!==null&&indent>0?" ".repeat(indent):"",inFlow,options:{blockQuote:!0,lineWidth:-1}});switch(source[0]){case"|":case">":
setBlockScalarValue(token,source);break;case'"':setFlowScalarValue(token,source,"double-quoted-scalar");break;case"'":setFlowScalarValue(token,source,"single-quoted-scalar");break;default:setFlowScalarValue(
token,source,"scalar")}}function setBlockScalarValue(token,source){let he3=source.indexOf(`
`),head=source.substring(0,he3),body=source.substring(he3+1)+`
`;if(token.type==="block-scalar"){let header=token.props[0];if(header.type!=="block-scalar-header")throw new Error("Invalid block scalar header");header.source=head,token.source=body}else{let{offset}=token,
indent="indent"in token?token.indent:-1,props=[{type:"block-scalar-header",offset,indent,source:head}];addEndtoBlockProps(props,"end"in token?token.end:void 0)||props.push({type:"newline",offset:-1,indent,
source:`
`});for(let key of Object.keys(token))key!=="type"&&key!=="offset"&&delete token[key];Object.assign(token,{type:"block-scalar",indent,props,source:body})}}function addEndtoBlockProps(props,end){if(end)
for(let st2 of end)switch(st2.type){case"space":case"comment":props.push(st2);break;case"newline":return props.push(st2),!0}return!1}function setFlowScalarValue(token,source,type){switch(token.type){case"\
scalar":case"double-quoted-scalar":case"single-quoted-scalar":token.type=type,token.source=source;break;case"block-scalar":{let end=token.props.slice(1),oa=source.length;token.props[0].type==="block-s\
calar-header"&&(oa-=token.props[0].source.length);for(let tok of end)tok.offset+=oa;delete token.props,Object.assign(token,{type,source,end});break}case"block-map":case"block-seq":{let nl={type:"newli\
ne",offset:token.offset+source.length,indent:token.indent,source:`
`};delete token.items,Object.assign(token,{type,source,end:[nl]});break}default:{let indent="indent"in token?token.indent:-1,end="end"in token&&Array.isArray(token.end)?token.end.filter(st2=>st2.type===
"space"||st2.type==="comment"||st2.type==="newline"):[];for(let key of Object.keys(token))key!=="type"&&key!=="offset"&&delete token[key];Object.assign(token,{type,indent,source,end})}}}exports.createScalarToken=
createScalarToken;exports.resolveAsScalar=resolveAsScalar;exports.setScalarValue=setScalarValue}});var require_cst_stringify=__commonJS({"node_modules/yaml/dist/parse/cst-stringify.js"(exports){"use strict";var stringify=cst=>"type"in cst?stringifyToken(cst):stringifyItem(cst);function stringifyToken(token){
switch(token.type){case"block-scalar":{let res="";for(let tok of token.props)res+=stringifyToken(tok);return res+token.source}case"block-map":case"block-seq":{let res="";for(let item of token.items)res+=
stringifyItem(item);return res}case"flow-collection":{let res=token.start.source;for(let item of token.items)res+=stringifyItem(item);for(let st2 of token.end)res+=st2.source;return res}case"document":{
let res=stringifyItem(token);if(token.end)for(let st2 of token.end)res+=st2.source;return res}default:{let res=token.source;if("end"in token&&token.end)for(let st2 of token.end)res+=st2.source;return res}}}
function stringifyItem({start,key,sep,value}){let res="";for(let st2 of start)res+=st2.source;if(key&&(res+=stringifyToken(key)),sep)for(let st2 of sep)res+=st2.source;return value&&(res+=stringifyToken(
value)),res}exports.stringify=stringify}});var require_cst_visit=__commonJS({"node_modules/yaml/dist/parse/cst-visit.js"(exports){"use strict";var BREAK=Symbol("break visit"),SKIP=Symbol("skip children"),REMOVE=Symbol("remove item");function visit(cst,visitor){
"type"in cst&&cst.type==="document"&&(cst={start:cst.start,value:cst.value}),_visit(Object.freeze([]),cst,visitor)}visit.BREAK=BREAK;visit.SKIP=SKIP;visit.REMOVE=REMOVE;visit.itemAtPath=(cst,path)=>{let item=cst;
for(let[field,index]of path){let tok=item?.[field];if(tok&&"items"in tok)item=tok.items[index];else return}return item};visit.parentCollection=(cst,path)=>{let parent=visit.itemAtPath(cst,path.slice(0,
-1)),field=path[path.length-1][0],coll=parent?.[field];if(coll&&"items"in coll)return coll;throw new Error("Parent collection not found")};function _visit(path,item,visitor){let ctrl=visitor(item,path);
if(typeof ctrl=="symbol")return ctrl;for(let field of["key","value"]){let token=item[field];if(token&&"items"in token){for(let i=0;i<token.items.length;++i){let ci=_visit(Object.freeze(path.concat([[field,
i]])),token.items[i],visitor);if(typeof ci=="number")i=ci-1;else{if(ci===BREAK)return BREAK;ci===REMOVE&&(token.items.splice(i,1),i-=1)}}typeof ctrl=="function"&&field==="key"&&(ctrl=ctrl(item,path))}}
return typeof ctrl=="function"?ctrl(item,path):ctrl}exports.visit=visit}});var require_cst=__commonJS({"node_modules/yaml/dist/parse/cst.js"(exports){"use strict";var cstScalar=require_cst_scalar(),cstStringify=require_cst_stringify(),cstVisit=require_cst_visit(),BOM="\uFEFF",
DOCUMENT="",FLOW_END="",SCALAR="",isCollection=token=>!!token&&"items"in token,isScalar=token=>!!token&&(token.type==="scalar"||token.type==="single-quoted-scalar"||token.type==="double-quoted-scal\
ar"||token.type==="block-scalar");function prettyToken(token){switch(token){case BOM:return"<BOM>";case DOCUMENT:return"<DOC>";case FLOW_END:return"<FLOW_END>";case SCALAR:return"<SCALAR>";default:return JSON.
stringify(token)}}function tokenType(source){switch(source){case BOM:return"byte-order-mark";case DOCUMENT:return"doc-mode";case FLOW_END:return"flow-error-end";case SCALAR:return"scalar";case"---":return"\
doc-start";case"...":return"doc-end";case"":case`
`:case`\r
`:return"newline";case"-":return"seq-item-ind";case"?":return"explicit-key-ind";case":":return"map-value-ind";case"{":return"flow-map-start";case"}":return"flow-map-end";case"[":return"flow-seq-start";case"\
]":return"flow-seq-end";case",":return"comma"}switch(source[0]){case" ":case"	":return"space";case"#":return"comment";case"%":return"directive-line";case"*":return"alias";case"&":return"anchor";case"!":
return"tag";case"'":return"single-quoted-scalar";case'"':return"double-quoted-scalar";case"|":case">":return"block-scalar-header"}return null}exports.createScalarToken=cstScalar.createScalarToken;exports.
resolveAsScalar=cstScalar.resolveAsScalar;exports.setScalarValue=cstScalar.setScalarValue;exports.stringify=cstStringify.stringify;exports.visit=cstVisit.visit;exports.BOM=BOM;exports.DOCUMENT=DOCUMENT;
exports.FLOW_END=FLOW_END;exports.SCALAR=SCALAR;exports.isCollection=isCollection;exports.isScalar=isScalar;exports.prettyToken=prettyToken;exports.tokenType=tokenType}});var require_lexer=__commonJS({"node_modules/yaml/dist/parse/lexer.js"(exports){"use strict";var cst=require_cst();function isEmpty(ch){switch(ch){case void 0:case" ":case`
`:case"\r":case"	":return!0;default:return!1}}var hexDigits=new Set("0123456789ABCDEFabcdef"),tagChars=new Set("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz-#;/?:@&=+$_.!~*'()"),flowIndicatorChars=new Set(
",[]{}"),invalidAnchorChars=new Set(` ,[]{}
\r	`),isNotAnchorChar=ch=>!ch||invalidAnchorChars.has(ch),Lexer=class{constructor(){this.atEnd=!1,this.blockScalarIndent=-1,this.blockScalarKeep=!1,this.buffer="",this.flowKey=!1,this.flowLevel=0,this.
indentNext=0,this.indentValue=0,this.lineEndPos=null,this.next=null,this.pos=0}*lex(source,incomplete=!1){if(source){if(typeof source!="string")throw TypeError("source is not a string");this.buffer=this.
buffer?this.buffer+source:source,this.lineEndPos=null}this.atEnd=!incomplete;let next=this.next??"stream";for(;next&&(incomplete||this.hasChars(1));)next=yield*this.parseNext(next)}atLineEnd(){let i=this.
pos,ch=this.buffer[i];for(;ch===" "||ch==="	";)ch=this.buffer[++i];return!ch||ch==="#"||ch===`
`?!0:ch==="\r"?this.buffer[i+1]===`
`:!1}charAt(n){return this.buffer[this.pos+n]}continueScalar(offset){let ch=this.buffer[offset];if(this.indentNext>0){let indent=0;for(;ch===" ";)ch=this.buffer[++indent+offset];if(ch==="\r"){let next=this.
buffer[indent+offset+1];if(next===`
`||!next&&!this.atEnd)return offset+indent+1}return ch===`
`||indent>=this.indentNext||!ch&&!this.atEnd?offset+indent:-1}if(ch==="-"||ch==="."){let dt2=this.buffer.substr(offset,3);if((dt2==="---"||dt2==="...")&&isEmpty(this.buffer[offset+3]))return-1}return offset}getLine(){
let end=this.lineEndPos;return(typeof end!="number"||end!==-1&&end<this.pos)&&(end=this.buffer.indexOf(`
`,this.pos),this.lineEndPos=end),end===-1?this.atEnd?this.buffer.substring(this.pos):null:(this.buffer[end-1]==="\r"&&(end-=1),this.buffer.substring(this.pos,end))}hasChars(n){return this.pos+n<=this.
buffer.length}setNext(state){return this.buffer=this.buffer.substring(this.pos),this.pos=0,this.lineEndPos=null,this.next=state,null}peek(n){return this.buffer.substr(this.pos,n)}*parseNext(next){switch(next){case"\
stream":return yield*this.parseStream();case"line-start":return yield*this.parseLineStart();case"block-start":return yield*this.parseBlockStart();case"doc":return yield*this.parseDocument();case"flow":
return yield*this.parseFlowCollection();case"quoted-scalar":return yield*this.parseQuotedScalar();case"block-scalar":return yield*this.parseBlockScalar();case"plain-scalar":return yield*this.parsePlainScalar()}}*parseStream(){
let line=this.getLine();if(line===null)return this.setNext("stream");if(line[0]===cst.BOM&&(yield*this.pushCount(1),line=line.substring(1)),line[0]==="%"){let dirEnd=line.length,cs2=line.indexOf("#");
for(;cs2!==-1;){let ch=line[cs2-1];if(ch===" "||ch==="	"){dirEnd=cs2-1;break}else cs2=line.indexOf("#",cs2+1)}for(;;){let ch=line[dirEnd-1];if(ch===" "||ch==="	")dirEnd-=1;else break}let n=(yield*this.
pushCount(dirEnd))+(yield*this.pushSpaces(!0));return yield*this.pushCount(line.length-n),this.pushNewline(),"stream"}if(this.atLineEnd()){let sp=yield*this.pushSpaces(!0);return yield*this.pushCount(
line.length-sp),yield*this.pushNewline(),"stream"}return yield cst.DOCUMENT,yield*this.parseLineStart()}*parseLineStart(){let ch=this.charAt(0);if(!ch&&!this.atEnd)return this.setNext("line-start");if(ch===
"-"||ch==="."){if(!this.atEnd&&!this.hasChars(4))return this.setNext("line-start");let s=this.peek(3);if((s==="---"||s==="...")&&isEmpty(this.charAt(3)))return yield*this.pushCount(3),this.indentValue=
0,this.indentNext=0,s==="---"?"doc":"stream"}return this.indentValue=yield*this.pushSpaces(!1),this.indentNext>this.indentValue&&!isEmpty(this.charAt(1))&&(this.indentNext=this.indentValue),yield*this.
parseBlockStart()}*parseBlockStart(){let[ch0,ch1]=this.peek(2);if(!ch1&&!this.atEnd)return this.setNext("block-start");if((ch0==="-"||ch0==="?"||ch0===":")&&isEmpty(ch1)){let n=(yield*this.pushCount(1))+
(yield*this.pushSpaces(!0));return this.indentNext=this.indentValue+1,this.indentValue+=n,"block-start"}return"doc"}*parseDocument(){yield*this.pushSpaces(!0);let line=this.getLine();if(line===null)return this.
setNext("doc");let n=yield*this.pushIndicators();switch(line[n]){case"#":yield*this.pushCount(line.length-n);case void 0:return yield*this.pushNewline(),yield*this.parseLineStart();case"{":case"[":return yield*this.
pushCount(1),this.flowKey=!1,this.flowLevel=1,"flow";case"}":case"]":return yield*this.pushCount(1),"doc";case"*":return yield*this.pushUntil(isNotAnchorChar),"doc";case'"':case"'":return yield*this.parseQuotedScalar();case"\
|":case">":return n+=yield*this.parseBlockScalarHeader(),n+=yield*this.pushSpaces(!0),yield*this.pushCount(line.length-n),yield*this.pushNewline(),yield*this.parseBlockScalar();default:return yield*this.
parsePlainScalar()}}*parseFlowCollection(){let nl,sp,indent=-1;do nl=yield*this.pushNewline(),nl>0?(sp=yield*this.pushSpaces(!1),this.indentValue=indent=sp):sp=0,sp+=yield*this.pushSpaces(!0);while(nl+
sp>0);let line=this.getLine();if(line===null)return this.setNext("flow");if((indent!==-1&&indent<this.indentNext&&line[0]!=="#"||indent===0&&(line.startsWith("---")||line.startsWith("..."))&&isEmpty(line[3]))&&
!(indent===this.indentNext-1&&this.flowLevel===1&&(line[0]==="]"||line[0]==="}")))return this.flowLevel=0,yield cst.FLOW_END,yield*this.parseLineStart();let n=0;for(;line[n]===",";)n+=yield*this.pushCount(
1),n+=yield*this.pushSpaces(!0),this.flowKey=!1;switch(n+=yield*this.pushIndicators(),line[n]){case void 0:return"flow";case"#":return yield*this.pushCount(line.length-n),"flow";case"{":case"[":return yield*this.
pushCount(1),this.flowKey=!1,this.flowLevel+=1,"flow";case"}":case"]":return yield*this.pushCount(1),this.flowKey=!0,this.flowLevel-=1,this.flowLevel?"flow":"doc";case"*":return yield*this.pushUntil(isNotAnchorChar),
"flow";case'"':case"'":return this.flowKey=!0,yield*this.parseQuotedScalar();case":":{let next=this.charAt(1);if(this.flowKey||isEmpty(next)||next===",")return this.flowKey=!1,yield*this.pushCount(1),
yield*this.pushSpaces(!0),"flow"}default:return this.flowKey=!1,yield*this.parsePlainScalar()}}*parseQuotedScalar(){let quote=this.charAt(0),end=this.buffer.indexOf(quote,this.pos+1);if(quote==="'")for(;end!==
-1&&this.buffer[end+1]==="'";)end=this.buffer.indexOf("'",end+2);else for(;end!==-1;){let n=0;for(;this.buffer[end-1-n]==="\\";)n+=1;if(n%2===0)break;end=this.buffer.indexOf('"',end+1)}let qb=this.buffer.
substring(0,end),nl=qb.indexOf(`
`,this.pos);if(nl!==-1){for(;nl!==-1;){let cs2=this.continueScalar(nl+1);if(cs2===-1)break;nl=qb.indexOf(`
`,cs2)}nl!==-1&&(end=nl-(qb[nl-1]==="\r"?2:1))}if(end===-1){if(!this.atEnd)return this.setNext("quoted-scalar");end=this.buffer.length}return yield*this.pushToIndex(end+1,!1),this.flowLevel?"flow":"do\
c"}*parseBlockScalarHeader(){this.blockScalarIndent=-1,this.blockScalarKeep=!1;let i=this.pos;for(;;){let ch=this.buffer[++i];if(ch==="+")this.blockScalarKeep=!0;else if(ch>"0"&&ch<="9")this.blockScalarIndent=
Number(ch)-1;else if(ch!=="-")break}return yield*this.pushUntil(ch=>isEmpty(ch)||ch==="#")}*parseBlockScalar(){let nl=this.pos-1,indent=0,ch;loop:for(let i2=this.pos;ch=this.buffer[i2];++i2)switch(ch){case"\
 ":indent+=1;break;case`
`:nl=i2,indent=0;break;case"\r":{let next=this.buffer[i2+1];if(!next&&!this.atEnd)return this.setNext("block-scalar");if(next===`
`)break}default:break loop}if(!ch&&!this.atEnd)return this.setNext("block-scalar");if(indent>=this.indentNext){this.blockScalarIndent===-1?this.indentNext=indent:this.indentNext=this.blockScalarIndent+
(this.indentNext===0?1:this.indentNext);do{let cs2=this.continueScalar(nl+1);if(cs2===-1)break;nl=this.buffer.indexOf(`
`,cs2)}while(nl!==-1);if(nl===-1){if(!this.atEnd)return this.setNext("block-scalar");nl=this.buffer.length}}let i=nl+1;for(ch=this.buffer[i];ch===" ";)ch=this.buffer[++i];if(ch==="	"){for(;ch==="	"||ch===
" "||ch==="\r"||ch===`
`;)ch=this.buffer[++i];nl=i-1}else if(!this.blockScalarKeep)do{let i2=nl-1,ch2=this.buffer[i2];ch2==="\r"&&(ch2=this.buffer[--i2]);let lastChar=i2;for(;ch2===" ";)ch2=this.buffer[--i2];if(ch2===`
`&&i2>=this.pos&&i2+1+indent>lastChar)nl=i2;else break}while(!0);return yield cst.SCALAR,yield*this.pushToIndex(nl+1,!0),yield*this.parseLineStart()}*parsePlainScalar(){let inFlow=this.flowLevel>0,end=this.
pos-1,i=this.pos-1,ch;for(;ch=this.buffer[++i];)if(ch===":"){let next=this.buffer[i+1];if(isEmpty(next)||inFlow&&flowIndicatorChars.has(next))break;end=i}else if(isEmpty(ch)){let next=this.buffer[i+1];
if(ch==="\r"&&(next===`
`?(i+=1,ch=`
`,next=this.buffer[i+1]):end=i),next==="#"||inFlow&&flowIndicatorChars.has(next))break;if(ch===`
`){let cs2=this.continueScalar(i+1);if(cs2===-1)break;i=Math.max(i,cs2-2)}}else{if(inFlow&&flowIndicatorChars.has(ch))break;end=i}return!ch&&!this.atEnd?this.setNext("plain-scalar"):(yield cst.SCALAR,
yield*this.pushToIndex(end+1,!0),inFlow?"flow":"doc")}*pushCount(n){return n>0?(yield this.buffer.substr(this.pos,n),this.pos+=n,n):0}*pushToIndex(i,allowEmpty){let s=this.buffer.slice(this.pos,i);return s?
(yield s,this.pos+=s.length,s.length):(allowEmpty&&(yield""),0)}*pushIndicators(){let n=0;loop:for(;;){switch(this.charAt(0)){case"!":n+=yield*this.pushTag(),n+=yield*this.pushSpaces(!0);continue loop;case"\
&":n+=yield*this.pushUntil(isNotAnchorChar),n+=yield*this.pushSpaces(!0);continue loop;case"-":case"?":case":":{let inFlow=this.flowLevel>0,ch1=this.charAt(1);if(isEmpty(ch1)||inFlow&&flowIndicatorChars.
has(ch1)){inFlow?this.flowKey&&(this.flowKey=!1):this.indentNext=this.indentValue+1,n+=yield*this.pushCount(1),n+=yield*this.pushSpaces(!0);continue loop}}}break loop}return n}*pushTag(){if(this.charAt(
1)==="<"){let i=this.pos+2,ch=this.buffer[i];for(;!isEmpty(ch)&&ch!==">";)ch=this.buffer[++i];return yield*this.pushToIndex(ch===">"?i+1:i,!1)}else{let i=this.pos+1,ch=this.buffer[i];for(;ch;)if(tagChars.
has(ch))ch=this.buffer[++i];else if(ch==="%"&&hexDigits.has(this.buffer[i+1])&&hexDigits.has(this.buffer[i+2]))ch=this.buffer[i+=3];else break;return yield*this.pushToIndex(i,!1)}}*pushNewline(){let ch=this.
buffer[this.pos];return ch===`
`?yield*this.pushCount(1):ch==="\r"&&this.charAt(1)===`
`?yield*this.pushCount(2):0}*pushSpaces(allowTabs){let i=this.pos-1,ch;do ch=this.buffer[++i];while(ch===" "||allowTabs&&ch==="	");let n=i-this.pos;return n>0&&(yield this.buffer.substr(this.pos,n),this.
pos=i),n}*pushUntil(test){let i=this.pos,ch=this.buffer[i];for(;!test(ch);)ch=this.buffer[++i];return yield*this.pushToIndex(i,!1)}};exports.Lexer=Lexer}});var require_line_counter=__commonJS({"node_modules/yaml/dist/parse/line-counter.js"(exports){"use strict";var LineCounter=class{constructor(){this.lineStarts=[],this.addNewLine=offset=>this.lineStarts.
push(offset),this.linePos=offset=>{let low=0,high=this.lineStarts.length;for(;low<high;){let mid=low+high>>1;this.lineStarts[mid]<offset?low=mid+1:high=mid}if(this.lineStarts[low]===offset)return{line:low+
1,col:1};if(low===0)return{line:0,col:offset};let start=this.lineStarts[low-1];return{line:low,col:offset-start+1}}}};exports.LineCounter=LineCounter}});var require_parser=__commonJS({"node_modules/yaml/dist/parse/parser.js"(exports){"use strict";var node_process=__require("process"),cst=require_cst(),lexer=require_lexer();function includesToken(list,type){
for(let i=0;i<list.length;++i)if(list[i].type===type)return!0;return!1}function findNonEmptyIndex(list){for(let i=0;i<list.length;++i)switch(list[i].type){case"space":case"comment":case"newline":break;default:
return i}return-1}function isFlowToken(token){switch(token?.type){case"alias":case"scalar":case"single-quoted-scalar":case"double-quoted-scalar":case"flow-collection":return!0;default:return!1}}function getPrevProps(parent){
switch(parent.type){case"document":return parent.start;case"block-map":{let it=parent.items[parent.items.length-1];return it.sep??it.start}case"block-seq":return parent.items[parent.items.length-1].start;default:
return[]}}function getFirstKeyStartProps(prev){if(prev.length===0)return[];let i=prev.length;loop:for(;--i>=0;)switch(prev[i].type){case"doc-start":case"explicit-key-ind":case"map-value-ind":case"seq-\
item-ind":case"newline":break loop}for(;prev[++i]?.type==="space";);return prev.splice(i,prev.length)}function arrayPushArray(target,source){if(source.length<1e5)Array.prototype.push.apply(target,source);else
for(let i=0;i<source.length;++i)target.push(source[i])}function fixFlowSeqItems(fc){if(fc.start.type==="flow-seq-start")for(let it of fc.items)it.sep&&!it.value&&!includesToken(it.start,"explicit-key-\
ind")&&!includesToken(it.sep,"map-value-ind")&&(it.key&&(it.value=it.key),delete it.key,isFlowToken(it.value)?it.value.end?arrayPushArray(it.value.end,it.sep):it.value.end=it.sep:arrayPushArray(it.start,
it.sep),delete it.sep)}var Parser=class{constructor(onNewLine){this.atNewLine=!0,this.atScalar=!1,this.indent=0,this.offset=0,this.onKeyLine=!1,this.stack=[],this.source="",this.type="",this.lexer=new lexer.
Lexer,this.onNewLine=onNewLine}*parse(source,incomplete=!1){this.onNewLine&&this.offset===0&&this.onNewLine(0);for(let lexeme of this.lexer.lex(source,incomplete))yield*this.next(lexeme);incomplete||(yield*this.
end())}*next(source){if(this.source=source,node_process.env.LOG_TOKENS&&console.log("|",cst.prettyToken(source)),this.atScalar){this.atScalar=!1,yield*this.step(),this.offset+=source.length;return}let type=cst.
tokenType(source);if(type)if(type==="scalar")this.atNewLine=!1,this.atScalar=!0,this.type="scalar";else{switch(this.type=type,yield*this.step(),type){case"newline":this.atNewLine=!0,this.indent=0,this.
onNewLine&&this.onNewLine(this.offset+source.length);break;case"space":this.atNewLine&&source[0]===" "&&(this.indent+=source.length);break;case"explicit-key-ind":case"map-value-ind":case"seq-item-ind":
this.atNewLine&&(this.indent+=source.length);break;case"doc-mode":case"flow-error-end":return;default:this.atNewLine=!1}this.offset+=source.length}else{let message=`Not a YAML token: ${source}`;yield*this.
pop({type:"error",offset:this.offset,message,source}),this.offset+=source.length}}*end(){for(;this.stack.length>0;)yield*this.pop()}get sourceToken(){return{type:this.type,offset:this.offset,indent:this.
indent,source:this.source}}*step(){let top=this.peek(1);if(this.type==="doc-end"&&top?.type!=="doc-end"){for(;this.stack.length>0;)yield*this.pop();this.stack.push({type:"doc-end",offset:this.offset,source:this.
source});return}if(!top)return yield*this.stream();switch(top.type){case"document":return yield*this.document(top);case"alias":case"scalar":case"single-quoted-scalar":case"double-quoted-scalar":return yield*this.
scalar(top);case"block-scalar":return yield*this.blockScalar(top);case"block-map":return yield*this.blockMap(top);case"block-seq":return yield*this.blockSequence(top);case"flow-collection":return yield*this.
flowCollection(top);case"doc-end":return yield*this.documentEnd(top)}yield*this.pop()}peek(n){return this.stack[this.stack.length-n]}*pop(error){let token=error??this.stack.pop();if(!token)yield{type:"\
error",offset:this.offset,source:"",message:"Tried to pop an empty stack"};else if(this.stack.length===0)yield token;else{let top=this.peek(1);switch(token.type==="block-scalar"?token.indent="indent"in
top?top.indent:0:token.type==="flow-collection"&&top.type==="document"&&(token.indent=0),token.type==="flow-collection"&&fixFlowSeqItems(token),top.type){case"document":top.value=token;break;case"bloc\
k-scalar":top.props.push(token);break;case"block-map":{let it=top.items[top.items.length-1];if(it.value){top.items.push({start:[],key:token,sep:[]}),this.onKeyLine=!0;return}else if(it.sep)it.value=token;else{
Object.assign(it,{key:token,sep:[]}),this.onKeyLine=!it.explicitKey;return}break}case"block-seq":{let it=top.items[top.items.length-1];it.value?top.items.push({start:[],value:token}):it.value=token;break}case"\
flow-collection":{let it=top.items[top.items.length-1];!it||it.value?top.items.push({start:[],key:token,sep:[]}):it.sep?it.value=token:Object.assign(it,{key:token,sep:[]});return}default:yield*this.pop(),
yield*this.pop(token)}if((top.type==="document"||top.type==="block-map"||top.type==="block-seq")&&(token.type==="block-map"||token.type==="block-seq")){let last=token.items[token.items.length-1];last&&
!last.sep&&!last.value&&last.start.length>0&&findNonEmptyIndex(last.start)===-1&&(token.indent===0||last.start.every(st2=>st2.type!=="comment"||st2.indent<token.indent))&&(top.type==="document"?top.end=
last.start:top.items.push({start:last.start}),token.items.splice(-1,1))}}}*stream(){switch(this.type){case"directive-line":yield{type:"directive",offset:this.offset,source:this.source};return;case"byt\
e-order-mark":case"space":case"comment":case"newline":yield this.sourceToken;return;case"doc-mode":case"doc-start":{let doc={type:"document",offset:this.offset,start:[]};this.type==="doc-start"&&doc.start.
push(this.sourceToken),this.stack.push(doc);return}}yield{type:"error",offset:this.offset,message:`Unexpected ${this.type} token in YAML stream`,source:this.source}}*document(doc){if(doc.value)return yield*this.
lineEnd(doc);switch(this.type){case"doc-start":{findNonEmptyIndex(doc.start)!==-1?(yield*this.pop(),yield*this.step()):doc.start.push(this.sourceToken);return}case"anchor":case"tag":case"space":case"c\
omment":case"newline":doc.start.push(this.sourceToken);return}let bv=this.startBlockValue(doc);bv?this.stack.push(bv):yield{type:"error",offset:this.offset,message:`Unexpected ${this.type} token in YA\
ML document`,source:this.source}}*scalar(scalar){if(this.type==="map-value-ind"){let prev=getPrevProps(this.peek(2)),start=getFirstKeyStartProps(prev),sep;scalar.end?(sep=scalar.end,sep.push(this.sourceToken),
delete scalar.end):sep=[this.sourceToken];let map={type:"block-map",offset:scalar.offset,indent:scalar.indent,items:[{start,key:scalar,sep}]};this.onKeyLine=!0,this.stack[this.stack.length-1]=map}else
yield*this.lineEnd(scalar)}*blockScalar(scalar){switch(this.type){case"space":case"comment":case"newline":scalar.props.push(this.sourceToken);return;case"scalar":if(scalar.source=this.source,this.atNewLine=
!0,this.indent=0,this.onNewLine){let nl=this.source.indexOf(`
`)+1;for(;nl!==0;)this.onNewLine(this.offset+nl),nl=this.source.indexOf(`
`,nl)+1}yield*this.pop();break;default:yield*this.pop(),yield*this.step()}}*blockMap(map){let it=map.items[map.items.length-1];switch(this.type){case"newline":if(this.onKeyLine=!1,it.value){let end="e\
nd"in it.value?it.value.end:void 0;(Array.isArray(end)?end[end.length-1]:void 0)?.type==="comment"?end?.push(this.sourceToken):map.items.push({start:[this.sourceToken]})}else it.sep?it.sep.push(this.sourceToken):
it.start.push(this.sourceToken);return;case"space":case"comment":if(it.value)map.items.push({start:[this.sourceToken]});else if(it.sep)it.sep.push(this.sourceToken);else{if(this.atIndentedComment(it.start,
map.indent)){let end=map.items[map.items.length-2]?.value?.end;if(Array.isArray(end)){arrayPushArray(end,it.start),end.push(this.sourceToken),map.items.pop();return}}it.start.push(this.sourceToken)}return}
if(this.indent>=map.indent){let atMapIndent=!this.onKeyLine&&this.indent===map.indent,atNextItem=atMapIndent&&(it.sep||it.explicitKey)&&this.type!=="seq-item-ind",start=[];if(atNextItem&&it.sep&&!it.value){
let nl=[];for(let i=0;i<it.sep.length;++i){let st2=it.sep[i];switch(st2.type){case"newline":nl.push(i);break;case"space":break;case"comment":st2.indent>map.indent&&(nl.length=0);break;default:nl.length=
0}}nl.length>=2&&(start=it.sep.splice(nl[1]))}switch(this.type){case"anchor":case"tag":atNextItem||it.value?(start.push(this.sourceToken),map.items.push({start}),this.onKeyLine=!0):it.sep?it.sep.push(
this.sourceToken):it.start.push(this.sourceToken);return;case"explicit-key-ind":!it.sep&&!it.explicitKey?(it.start.push(this.sourceToken),it.explicitKey=!0):atNextItem||it.value?(start.push(this.sourceToken),
map.items.push({start,explicitKey:!0})):this.stack.push({type:"block-map",offset:this.offset,indent:this.indent,items:[{start:[this.sourceToken],explicitKey:!0}]}),this.onKeyLine=!0;return;case"map-va\
lue-ind":if(it.explicitKey)if(it.sep)if(it.value)map.items.push({start:[],key:null,sep:[this.sourceToken]});else if(includesToken(it.sep,"map-value-ind"))this.stack.push({type:"block-map",offset:this.
offset,indent:this.indent,items:[{start,key:null,sep:[this.sourceToken]}]});else if(isFlowToken(it.key)&&!includesToken(it.sep,"newline")){let start2=getFirstKeyStartProps(it.start),key=it.key,sep=it.
sep;sep.push(this.sourceToken),delete it.key,delete it.sep,this.stack.push({type:"block-map",offset:this.offset,indent:this.indent,items:[{start:start2,key,sep}]})}else start.length>0?it.sep=it.sep.concat(
start,this.sourceToken):it.sep.push(this.sourceToken);else if(includesToken(it.start,"newline"))Object.assign(it,{key:null,sep:[this.sourceToken]});else{let start2=getFirstKeyStartProps(it.start);this.
stack.push({type:"block-map",offset:this.offset,indent:this.indent,items:[{start:start2,key:null,sep:[this.sourceToken]}]})}else it.sep?it.value||atNextItem?map.items.push({start,key:null,sep:[this.sourceToken]}):
includesToken(it.sep,"map-value-ind")?this.stack.push({type:"block-map",offset:this.offset,indent:this.indent,items:[{start:[],key:null,sep:[this.sourceToken]}]}):it.sep.push(this.sourceToken):Object.
assign(it,{key:null,sep:[this.sourceToken]});this.onKeyLine=!0;return;case"alias":case"scalar":case"single-quoted-scalar":case"double-quoted-scalar":{let fs2=this.flowScalar(this.type);atNextItem||it.
value?(map.items.push({start,key:fs2,sep:[]}),this.onKeyLine=!0):it.sep?this.stack.push(fs2):(Object.assign(it,{key:fs2,sep:[]}),this.onKeyLine=!0);return}default:{let bv=this.startBlockValue(map);if(bv){
if(bv.type==="block-seq"){if(!it.explicitKey&&it.sep&&!includesToken(it.sep,"newline")){yield*this.pop({type:"error",offset:this.offset,message:"Unexpected block-seq-ind on same line with key",source:this.
source});return}}else atMapIndent&&map.items.push({start});this.stack.push(bv);return}}}}yield*this.pop(),yield*this.step()}*blockSequence(seq){let it=seq.items[seq.items.length-1];switch(this.type){case"\
newline":if(it.value){let end="end"in it.value?it.value.end:void 0;(Array.isArray(end)?end[end.length-1]:void 0)?.type==="comment"?end?.push(this.sourceToken):seq.items.push({start:[this.sourceToken]})}else
it.start.push(this.sourceToken);return;case"space":case"comment":if(it.value)seq.items.push({start:[this.sourceToken]});else{if(this.atIndentedComment(it.start,seq.indent)){let end=seq.items[seq.items.
length-2]?.value?.end;if(Array.isArray(end)){arrayPushArray(end,it.start),end.push(this.sourceToken),seq.items.pop();return}}it.start.push(this.sourceToken)}return;case"anchor":case"tag":if(it.value||
this.indent<=seq.indent)break;it.start.push(this.sourceToken);return;case"seq-item-ind":if(this.indent!==seq.indent)break;it.value||includesToken(it.start,"seq-item-ind")?seq.items.push({start:[this.sourceToken]}):
it.start.push(this.sourceToken);return}if(this.indent>seq.indent){let bv=this.startBlockValue(seq);if(bv){this.stack.push(bv);return}}yield*this.pop(),yield*this.step()}*flowCollection(fc){let it=fc.items[fc.
items.length-1];if(this.type==="flow-error-end"){let top;do yield*this.pop(),top=this.peek(1);while(top?.type==="flow-collection")}else if(fc.end.length===0){switch(this.type){case"comma":case"explici\
t-key-ind":!it||it.sep?fc.items.push({start:[this.sourceToken]}):it.start.push(this.sourceToken);return;case"map-value-ind":!it||it.value?fc.items.push({start:[],key:null,sep:[this.sourceToken]}):it.sep?
it.sep.push(this.sourceToken):Object.assign(it,{key:null,sep:[this.sourceToken]});return;case"space":case"comment":case"newline":case"anchor":case"tag":!it||it.value?fc.items.push({start:[this.sourceToken]}):
it.sep?it.sep.push(this.sourceToken):it.start.push(this.sourceToken);return;case"alias":case"scalar":case"single-quoted-scalar":case"double-quoted-scalar":{let fs2=this.flowScalar(this.type);!it||it.value?
fc.items.push({start:[],key:fs2,sep:[]}):it.sep?this.stack.push(fs2):Object.assign(it,{key:fs2,sep:[]});return}case"flow-map-end":case"flow-seq-end":fc.end.push(this.sourceToken);return}let bv=this.startBlockValue(
fc);bv?this.stack.push(bv):(yield*this.pop(),yield*this.step())}else{let parent=this.peek(2);if(parent.type==="block-map"&&(this.type==="map-value-ind"&&parent.indent===fc.indent||this.type==="newline"&&
!parent.items[parent.items.length-1].sep))yield*this.pop(),yield*this.step();else if(this.type==="map-value-ind"&&parent.type!=="flow-collection"){let prev=getPrevProps(parent),start=getFirstKeyStartProps(
prev);fixFlowSeqItems(fc);let sep=fc.end.splice(1,fc.end.length);sep.push(this.sourceToken);let map={type:"block-map",offset:fc.offset,indent:fc.indent,items:[{start,key:fc,sep}]};this.onKeyLine=!0,this.
stack[this.stack.length-1]=map}else yield*this.lineEnd(fc)}}flowScalar(type){if(this.onNewLine){let nl=this.source.indexOf(`
`)+1;for(;nl!==0;)this.onNewLine(this.offset+nl),nl=this.source.indexOf(`
`,nl)+1}return{type,offset:this.offset,indent:this.indent,source:this.source}}startBlockValue(parent){switch(this.type){case"alias":case"scalar":case"single-quoted-scalar":case"double-quoted-scalar":return this.
flowScalar(this.type);case"block-scalar-header":return{type:"block-scalar",offset:this.offset,indent:this.indent,props:[this.sourceToken],source:""};case"flow-map-start":case"flow-seq-start":return{type:"\
flow-collection",offset:this.offset,indent:this.indent,start:this.sourceToken,items:[],end:[]};case"seq-item-ind":return{type:"block-seq",offset:this.offset,indent:this.indent,items:[{start:[this.sourceToken]}]};case"\
explicit-key-ind":{this.onKeyLine=!0;let prev=getPrevProps(parent),start=getFirstKeyStartProps(prev);return start.push(this.sourceToken),{type:"block-map",offset:this.offset,indent:this.indent,items:[
{start,explicitKey:!0}]}}case"map-value-ind":{this.onKeyLine=!0;let prev=getPrevProps(parent),start=getFirstKeyStartProps(prev);return{type:"block-map",offset:this.offset,indent:this.indent,items:[{start,
key:null,sep:[this.sourceToken]}]}}}return null}atIndentedComment(start,indent){return this.type!=="comment"||this.indent<=indent?!1:start.every(st2=>st2.type==="newline"||st2.type==="space")}*documentEnd(docEnd){
this.type!=="doc-mode"&&(docEnd.end?docEnd.end.push(this.sourceToken):docEnd.end=[this.sourceToken],this.type==="newline"&&(yield*this.pop()))}*lineEnd(token){switch(this.type){case"comma":case"doc-st\
art":case"doc-end":case"flow-seq-end":case"flow-map-end":case"map-value-ind":yield*this.pop(),yield*this.step();break;case"newline":this.onKeyLine=!1;default:token.end?token.end.push(this.sourceToken):
token.end=[this.sourceToken],this.type==="newline"&&(yield*this.pop())}}};exports.Parser=Parser}});var require_public_api=__commonJS({"node_modules/yaml/dist/public-api.js"(exports){"use strict";var composer=require_composer(),Document=require_Document(),errors=require_errors(),log=require_log(),identity=require_identity(),
lineCounter=require_line_counter(),parser=require_parser();function parseOptions(options){let prettyErrors=options.prettyErrors!==!1;return{lineCounter:options.lineCounter||prettyErrors&&new lineCounter.
LineCounter||null,prettyErrors}}function parseAllDocuments(source,options={}){let{lineCounter:lineCounter2,prettyErrors}=parseOptions(options),parser$1=new parser.Parser(lineCounter2?.addNewLine),composer$1=new composer.
Composer(options),docs=Array.from(composer$1.compose(parser$1.parse(source)));if(prettyErrors&&lineCounter2)for(let doc of docs)doc.errors.forEach(errors.prettifyError(source,lineCounter2)),doc.warnings.
forEach(errors.prettifyError(source,lineCounter2));return docs.length>0?docs:Object.assign([],{empty:!0},composer$1.streamInfo())}function parseDocument2(source,options={}){let{lineCounter:lineCounter2,
prettyErrors}=parseOptions(options),parser$1=new parser.Parser(lineCounter2?.addNewLine),composer$1=new composer.Composer(options),doc=null;for(let _doc of composer$1.compose(parser$1.parse(source),!0,
source.length))if(!doc)doc=_doc;else if(doc.options.logLevel!=="silent"){doc.errors.push(new errors.YAMLParseError(_doc.range.slice(0,2),"MULTIPLE_DOCS","Source contains multiple documents; please use\
 YAML.parseAllDocuments()"));break}return prettyErrors&&lineCounter2&&(doc.errors.forEach(errors.prettifyError(source,lineCounter2)),doc.warnings.forEach(errors.prettifyError(source,lineCounter2))),doc}
function parse(src,reviver,options){let _reviver;typeof reviver=="function"?_reviver=reviver:options===void 0&&reviver&&typeof reviver=="object"&&(options=reviver);let doc=parseDocument2(src,options);
if(!doc)return null;if(doc.warnings.forEach(warning=>log.warn(doc.options.logLevel,warning)),doc.errors.length>0){if(doc.options.logLevel!=="silent")throw doc.errors[0];doc.errors=[]}return doc.toJS(Object.
assign({reviver:_reviver},options))}function stringify(value,replacer,options){let _replacer=null;if(typeof replacer=="function"||Array.isArray(replacer)?_replacer=replacer:options===void 0&&replacer&&
(options=replacer),typeof options=="string"&&(options=options.length),typeof options=="number"){let indent=Math.round(options);options=indent<1?void 0:indent>8?{indent:8}:{indent}}if(value===void 0){let{
keepUndefined}=options??replacer??{};if(!keepUndefined)return}return identity.isDocument(value)&&!_replacer?value.toString(options):new Document.Document(value,_replacer,options).toString(options)}exports.
parse=parse;exports.parseAllDocuments=parseAllDocuments;exports.parseDocument=parseDocument2;exports.stringify=stringify}});var require_dist=__commonJS({"node_modules/yaml/dist/index.js"(exports){"use strict";var composer=require_composer(),Document=require_Document(),Schema=require_Schema(),errors=require_errors(),Alias=require_Alias(),
identity=require_identity(),Pair=require_Pair(),Scalar=require_Scalar(),YAMLMap=require_YAMLMap(),YAMLSeq=require_YAMLSeq(),cst=require_cst(),lexer=require_lexer(),lineCounter=require_line_counter(),parser=require_parser(),
publicApi=require_public_api(),visit=require_visit();exports.Composer=composer.Composer;exports.Document=Document.Document;exports.Schema=Schema.Schema;exports.YAMLError=errors.YAMLError;exports.YAMLParseError=
errors.YAMLParseError;exports.YAMLWarning=errors.YAMLWarning;exports.Alias=Alias.Alias;exports.isAlias=identity.isAlias;exports.isCollection=identity.isCollection;exports.isDocument=identity.isDocument;
exports.isMap=identity.isMap;exports.isNode=identity.isNode;exports.isPair=identity.isPair;exports.isScalar=identity.isScalar;exports.isSeq=identity.isSeq;exports.Pair=Pair.Pair;exports.Scalar=Scalar.
Scalar;exports.YAMLMap=YAMLMap.YAMLMap;exports.YAMLSeq=YAMLSeq.YAMLSeq;exports.CST=cst;exports.Lexer=lexer.Lexer;exports.LineCounter=lineCounter.LineCounter;exports.Parser=parser.Parser;exports.parse=
publicApi.parse;exports.parseAllDocuments=publicApi.parseAllDocuments;exports.parseDocument=publicApi.parseDocument;exports.stringify=publicApi.stringify;exports.visit=visit.visit;exports.visitAsync=visit.
visitAsync}});var require_src2=__commonJS({"node_modules/@kwsites/file-exists/dist/src/index.js"(exports){"use strict";var __importDefault=exports&&exports.__importDefault||function(mod){return mod&&mod.__esModule?
mod:{default:mod}};Object.defineProperty(exports,"__esModule",{value:!0});var fs_1=__require("fs"),debug_1=__importDefault(require_src()),log=debug_1.default("@kwsites/file-exists");function check(path,isFile,isDirectory){
log("checking %s",path);try{let stat2=fs_1.statSync(path);return stat2.isFile()&&isFile?(log("[OK] path represents a file"),!0):stat2.isDirectory()&&isDirectory?(log("[OK] path represents a directory"),
!0):(log("[FAIL] path represents something other than a file or directory"),!1)}catch(e){if(e.code==="ENOENT")return log("[FAIL] path is not accessible: %o",e),!1;throw log("[FATAL] %o",e),e}}function exists(path,type=exports.
READABLE){return check(path,(type&exports.FILE)>0,(type&exports.FOLDER)>0)}exports.exists=exists;exports.FILE=1;exports.FOLDER=2;exports.READABLE=exports.FILE+exports.FOLDER}});var require_dist2=__commonJS({"node_modules/@kwsites/file-exists/dist/index.js"(exports){"use strict";function __export(m3){for(var p2 in m3)exports.hasOwnProperty(p2)||(exports[p2]=m3[p2])}Object.defineProperty(
exports,"__esModule",{value:!0});__export(require_src2())}});var require_dist3=__commonJS({"node_modules/@kwsites/promise-deferred/dist/index.js"(exports){"use strict";Object.defineProperty(exports,"__esModule",{value:!0});exports.createDeferred=exports.deferred=
void 0;function deferred(){let done,fail,status="pending";return{promise:new Promise((_done,_fail)=>{done=_done,fail=_fail}),done(result){status==="pending"&&(status="resolved",done(result))},fail(error){
status==="pending"&&(status="rejected",fail(error))},get fulfilled(){return status!=="pending"},get status(){return status}}}exports.deferred=deferred;exports.createDeferred=deferred;exports.default=deferred}});var import_yaml=__toESM(require_dist(),1);import{stat}from"node:fs/promises";import{dirname as dirname3,join as join3,resolve as resolve2}from"node:path";import{existsSync}from"node:fs";import{realpath}from"node:fs/promises";import{basename,dirname,join,resolve}from"node:path";var t=new WeakMap;function c(...n){let e=new String(n);return t.set(e,n),e}function r(n){return n instanceof String&&t.has(n)}function o(n){return t.get(n)??[]}function*M(e,t2){let n=t2==="global";for(let a of e)a.isGlobal===n&&(yield a)}var Y=new Set(["--add","--edit","--remove-section","--rename-section","--replace-all","--unset","--unset-all","-e"]),J=new Set(
["--get","--get-all","--get-color","--get-colorbool","--get-regexp","--get-urlmatch","--list","-l"]),X=new Set(["edit","remove-section","rename-section","set","unset"]),Q=new Set(["get","get-color","g\
et-colorbool","list"]);function Z(e,t2){for(let{name:a}of M(e,"task")){if(Y.has(a))return S(!0,t2,a==="--rename-section");if(J.has(a))return S(!1,t2)}let n=t2.at(0)?.toLowerCase();return n===void 0?null:
X.has(n)?S(!0,t2.slice(1),n==="rename-section"):Q.has(n)?S(!1,t2.slice(1)):t2.length===1?S(!1,t2):S(!0,t2)}function S(e=!1,t2=[],n=!1){let a=t2.at(0)?.toLowerCase();return a===void 0?null:{isWrite:e,isRead:!e,
key:a,value:t2.at(1),rename:n}}function ee(e,t2){return t2.isWrite&&t2.value!==void 0?{scope:e,key:t2.key,value:t2.value,rename:t2.rename}:{key:t2.key,scope:e}}function te(e){let t2=e?.indexOf("=")||-1;
return!e||t2<0?null:{key:e.slice(0,t2).trim().toLowerCase(),value:e.slice(t2+1)}}function ne(e){for(let{name:t2}of M(e,"task"))switch(t2){case"--global":return"global";case"--system":return"system";case"\
--worktree":return"worktree";case"--local":return"local";case"--file":case"-f":return"file"}return"local"}function ae({name:e}){if(e==="-c"||e==="--config")return"inline";if(e==="--config-env")return"\
env"}function*oe(e){for(let t2 of e){let n=ae(t2),a=n&&te(t2.value);a&&(yield{...a,scope:n})}}function se(e,t2,n){let a={read:[],write:[...oe(t2)]};return e==="config"&&re(a,ne(t2),Z(t2,n)),a}function re(e,t2,n){
if(n===null)return;let a=ee(t2,n);n.isWrite?e.write.push(a):e.read.push(a)}var O={short:new Map([["C",!0],["P",!1],["h",!1],["p",!1],["v",!1],["c",!0]]),long:new Set(["attr-source","config-env","exec-\
path","git-dir","list-cmds","namespace","super-prefix","work-tree"])},le={archive:{short:new Map([["c",!1]]),long:new Set},clone:{short:new Map([["b",!0],["c",!0],["j",!0],["l",!1],["n",!1],["o",!0],[
"q",!1],["s",!1],["u",!0]]),long:new Set(["branch","config","jobs","origin","upload-pack","u","template"])},commit:{short:new Map([["C",!0],["F",!0],["c",!0],["m",!0],["t",!0]]),long:new Set(["file","\
message","reedit-message","reuse-message","template"])},config:{short:new Map([["e",!1],["f",!0],["l",!1]]),long:new Set(["blob","comment","default","file","type","value"])},difftool:{short:new Map([[
"d",!1],["g",!1],["h",!1],["t",!0],["x",!0],["y",!1]]),long:new Set(["extcmd","tool"])},fetch:{short:new Map,long:new Set(["upload-pack"])},grep:{short:new Map([["c",!1]]),long:new Set},init:{short:new Map,
long:new Set(["template"])},notes:{short:new Map([["C",!0],["F",!0],["c",!0],["m",!0]]),long:new Set(["file","message","reedit-message","reuse-message"])},pull:{short:new Map,long:new Set(["upload-pac\
k"])},push:{short:new Map,long:new Set(["exec","receive-pack"])},rebase:{short:new Map([["X",!0],["f",!1],["i",!1],["k",!1],["m",!1],["n",!1],["q",!1],["r",!1],["s",!0],["v",!1],["x",!0]]),long:new Set(
["exec","onto","strategy","strategy-option"])},"send-email":{short:new Map,long:new Set(["cc-cmd","header-cmd","sendmail-cmd","to-cmd"])},switch:{short:new Map([["C",!0],["c",!0]]),long:new Set(["crea\
te","force-create","orphan"])}},ie={short:new Map,long:new Set};function j(e){let t2=le[e??""]??ie;return{short:new Map([["c",!1],...t2.short.entries()]),long:t2.long}}function $(e,t2=O){if(e.startsWith(
"--")){let n=e.indexOf("=");if(n>2)return[{name:e.slice(0,n),value:e.slice(n+1),needsNext:!1}];let a=e.slice(2);return[{name:e,needsNext:t2.long.has(a)}]}if(e.length===2){let n=e.charAt(1),a=t2.short.
get(n);return[{name:e,needsNext:a===!0}]}return ce(e,t2.short)}function ce(e,t2){let n=e.slice(1).split(""),a=[];for(let o2=0;o2<n.length;o2++){let s=n[o2],r2=t2.get(s);if(r2===void 0)return[{name:e,needsNext:!1}];
if(r2){let i=n.slice(o2+1).join("");if(i&&![...i].every(v=>t2.has(v)))return a.push({name:`-${s}`,value:i,needsNext:!1}),a}a.push({name:`-${s}`,needsNext:r2})}return a}function D(e,t2=[]){let n=0;for(;n<
e.length;){let a=String(e[n]);if(!a.startsWith("-")||a.length<2)break;let o2=$(a),s=n+1;for(let r2 of o2){let i={name:r2.name,value:r2.value,absorbedNext:!1,isGlobal:!0};r2.needsNext&&i.value===void 0&&
s<e.length&&(i.value=String(e[s]),i.absorbedNext=!0,s++),t2.push(i)}n=s}return{flags:t2,taskIndex:n}}var fe={pull:new Set,remote:new Set(["update"]),subtree:new Set(["add","pull"])};function A(e,t2){let n=e?
fe[e]:void 0;return!!n&&(n.size===0||n.has(t2[0]))}function Ke(...e){let{taskIndex:t2}=D(e);if(t2>=e.length)return!1;let n=String(e[t2]).toLowerCase(),a=e.slice(t2+1).find(o2=>!r(o2)&&!String(o2).startsWith(
"-"));return A(n,a===void 0?[]:[String(a)])}function ue(e,t2,n=[]){let a=j(t2),o2=[],s=[],r2=0;for(;r2<e.length;){let i=e[r2];if(r(i)){s.push(...o(i)),r2++;continue}let g2=String(i);if(g2==="--"){for(let w2=r2+
1;w2<e.length;w2++){let d=e[w2];r(d)?s.push(...o(d)):s.push(String(d))}break}if(!g2.startsWith("-")||g2.length<2){o2.push(g2),r2++;continue}let v=$(g2,a),p2=r2+1;for(let w2 of v){let d={name:w2.name,value:w2.
value,absorbedNext:!1,isGlobal:!1};w2.needsNext&&d.value===void 0&&p2<e.length&&!r(e[p2])?(d.value=String(e[p2]),d.absorbedNext=!0,p2++):de(w2,d,e[p2])&&(d.value=String(e[p2])),n.push(d)}r2=p2}if(A(t2,
o2)){for(let i of s)if(i.startsWith("-")&&i.length>1)for(let g2 of $(i,a))n.push({name:g2.name,value:g2.value,absorbedNext:!1,isGlobal:!1})}return{flags:n,positionals:o2,pathspecs:s}}function de(e,t2,n){
return e.name==="-c"&&!e.needsNext&&t2.value===void 0&&typeof n=="string"&&!n.startsWith("-")&&n.includes("=")}function*me({write:e}){for(let t2 of e){if(t2.rename){yield{category:"allowUnsafeConfigRe\
name",level:"default",message:`Renaming config section ${t2.key} is not permitted without enabling allowUnsafeConfigRename`};continue}for(let n of be){let a=n(t2.key);if(a){yield a;break}}}}function c2(e,t2,n=String(
e),a="default"){let o2=typeof e=="string"?new RegExp(`\\s*${e.toLowerCase()}`):e;return function(r2){if(o2.test(r2))return{category:t2,level:a,message:`Configuring ${n} is not permitted without enabli\
ng ${t2}`,configKey:r2}}}function f(e,t2){let n=new RegExp(`\\s*${e.toLowerCase().replace(/\./g,"(..+)?.")}`);return c2(n,t2,e)}var pe=/^sendemail\.(.+\.)?(sendmailcmd|tocmd|cccmd|headercmd|smtpserver|smtpserveroption|smtpsslcertpath|smtpsslclientcert|smtpsslclientkey|aliasesfile|mailmap\.file)$/,
ge=/^imap\.(tunnel|host|sslverify)$/,he=/^instaweb\.(httpd|modulepath|gitwebdir)$/,we=/^(browser|man)\..+\.(path|cmd)$/,ve=/^gpg\.(ssh\.(allowedsignersfile|revocationfile)|mintrustlevel)$/,be=[c2(pe,"\
allowUnsafeSendEmailConfig","sendemail.*"),c2(ge,"allowUnsafeSendEmailConfig","imap.*"),c2(he,"allowUnsafeWebServerConfig","instaweb.*"),c2(we,"allowUnsafeBrowser","browser.* / man.*"),c2(ve,"allowUns\
afeSignatureTrust","gpg.* signature trust"),c2("alias","allowUnsafeAlias"),c2("core.askPass","allowUnsafeAskPass"),c2("core.editor","allowUnsafeEditor"),c2("core.fsmonitor","allowUnsafeFsMonitor"),c2(
"core.gitProxy","allowUnsafeGitProxy"),c2("core.hooksPath","allowUnsafeHooksPath"),c2("core.pager","allowUnsafePager"),c2("core.sshCommand","allowUnsafeSshCommand"),f("credential.helper","allowUnsafeC\
redentialHelper"),f("diff.command","allowUnsafeDiffExternal"),c2("diff.external","allowUnsafeDiffExternal"),f("difftool.cmd","allowUnsafeDiffExternal"),f("difftool.path","allowUnsafeDiffExternal"),f("\
diff.textconv","allowUnsafeDiffTextConv"),f("filter.clean","allowUnsafeFilter"),f("filter.process","allowUnsafeFilter"),f("filter.smudge","allowUnsafeFilter"),f("gpg.program","allowUnsafeGpgProgram"),
f("gpg.defaultKeyCommand","allowUnsafeGpgProgram"),c2("gc.recentObjectsHook","allowUnsafeExec"),c2("include.path","allowUnsafeInclude"),f("includeIf","allowUnsafeInclude"),c2("init.templateDir","allow\
UnsafeTemplateDir"),c2("interactive.diffFilter","allowUnsafePager"),f("pager.","allowUnsafePager"),f("merge.driver","allowUnsafeMergeDriver"),f("mergetool.path","allowUnsafeMergeDriver"),f("mergetool.\
cmd","allowUnsafeMergeDriver"),f("protocol.allow","allowUnsafeProtocolOverride"),f("remote.receivepack","allowUnsafePack"),f("remote.uploadpack","allowUnsafePack"),c2("uploadpack.packObjectsHook","all\
owUnsafePack"),c2("sequence.editor","allowUnsafeEditor"),f("submodule.update","allowUnsafeSubmodule"),f("tar.command","allowUnsafeCommandBinaries"),f("trailer.cmd","allowUnsafeCommandBinaries"),f("tra\
iler.command","allowUnsafeCommandBinaries"),f("url.insteadOf","allowUnsafeUrlRewrite"),c2(/command$/,"allowUnsafeCommandBinaries","/command$/","recommended"),c2(/\.cmd$/,"allowUnsafeCommandBinaries","\
/\\.cmd$/","recommended"),c2(/hook$/,"allowUnsafeCommandBinaries","/hook$/","recommended")];function*ye(e,t2){for(let n of t2)for(let a of xe){let o2=a(e,n);o2&&(yield o2)}}function u(e,t2,n,{name:a=String(
t2),exceptTask:o2,globalOnly:s=!1,withValue:r2=!1,level:i="default"}={}){let g2=typeof t2=="string"?new RegExp(`\\s*${t2.toLowerCase()}`):t2,v=`Use of ${e?`${e} with option `:""}${a} is not permitted \
without enabling ${n}`;return function(w2,d){if(!(e&&w2!==e)&&!(o2&&w2===o2)&&!(s&&!d.isGlobal)&&!(r2&&d.value===void 0)&&g2.test(d.name))return{category:n,level:i,message:v}}}var E={globalOnly:!0,withValue:!0},
xe=[u(null,/--(upload|receive)-pack/,"allowUnsafePack",{name:"--upload-pack or --receive-pack"}),u("clone",/^-\w*u/,"allowUnsafePack"),u("clone","--u","allowUnsafePack"),u(null,/^--exec$/,"allowUnsafe\
Pack",{name:"--exec",exceptTask:"rebase"}),u("rebase",/^(-x|--ex(ec?)?)$/,"allowUnsafeExec",{name:"-x or --exec"}),u("filter-branch",/^--(setup|(env|tree|index|parent|msg|commit|tag-name)-filter)$/,"a\
llowUnsafeExec",{name:"--setup or --<type>-filter"}),u("send-email",/^--?(to-cm|cc-cm|hea|sendm)[a-z-]*(=|$)/,"allowUnsafeExec",{name:"--to-cmd, --cc-cmd, --header-cmd or --sendmail-cmd"}),u("difftool",
/^(-[dghy]*x|--extcmd$)/,"allowUnsafeExec",{name:"-x or --extcmd"}),u("grep",/^-\w*O./,"allowUnsafePager",{name:"-O"}),u("grep","--open-files-in-pager","allowUnsafePager",{withValue:!0}),u(null,/^--output$/,
"allowUnsafeOutputPath",{name:"--output",level:"recommended"}),u("format-patch",/^(-\w*o|--output-directory$)/,"allowUnsafeOutputPath",{name:"-o or --output-directory",level:"recommended"}),u("archive",
/^-\w*o/,"allowUnsafeOutputPath",{name:"-o",level:"recommended"}),u(null,"--template","allowUnsafeTemplateDir"),u(null,"--exec-path","allowUnsafeExec",E),u(null,"--git-dir","allowUnsafeConfigPaths",E),
u(null,"--work-tree","allowUnsafeConfigPaths",E),u(null,/^-C$/,"allowUnsafeConfigPaths",{...E,name:"-C"})];function K(e,t2,n){return[...ye(e,t2),...me(n)]}function Ie(...e){let{flags:t2,taskIndex:n}=D(
e),a=n<e.length?String(e[n]).toLowerCase():null,o2=a!==null?e.slice(n+1):[],{positionals:s,pathspecs:r2}=ue(o2,a,t2),i=se(a,t2,s);return{task:a,flags:t2.map(Se),paths:r2,config:i,vulnerabilities:Ue(K(
a,t2,i))}}function Ue(e){return Object.defineProperty(e,"vulnerabilities",{value:e})}function Se({value:e,name:t2}){return e!==void 0?{name:t2,value:e}:{name:t2}}var Ce=Object.freeze(["user.name","use\
r.email","user.useconfigonly","author.name","author.email","committer.name","committer.email","core.abbrev","core.autocrlf","core.bigfilethreshold","core.commentchar","core.commentstring","core.compre\
ssion","core.eol","core.filemode","core.ignorecase","core.logallrefupdates","core.longpaths","core.precomposeunicode","core.preloadindex","core.quotepath","core.safecrlf","core.untrackedcache","core.w\
hitespace","advice.*","color.*","column.ui","i18n.commitencoding","i18n.logoutputencoding","init.defaultbranch","branch.autosetupmerge","branch.autosetuprebase","branch.sort","checkout.defaultremote",
"clone.defaultremotename","fetch.prune","fetch.prunetags","merge.conflictstyle","merge.ff","merge.renamelimit","pull.ff","pull.rebase","push.autosetupremote","push.default","push.followtags","rebase.a\
utosquash","rebase.autostash","rerere.enabled","tag.sort","versionsort.suffix","diff.algorithm","diff.colormoved","diff.context","diff.interhunkcontext","diff.mnemonicprefix","diff.noprefix","diff.rel\
ative","diff.renamelimit","diff.renames","grep.extendedregexp","grep.linenumber","grep.patterntype","log.abbrevcommit","log.date","log.decorate","log.follow","status.branch","status.renames","status.s\
hort","status.showuntrackedfiles","feature.manyfiles","gc.auto","gc.autodetach","http.lowspeedlimit","http.lowspeedtime","http.postbuffer","http.version","index.version","pack.threads","pack.windowmem\
ory","protocol.version","http.extraheader","http.*.extraheader","fetch.fsckobjects","receive.fsckobjects","transfer.fsckobjects"]);function Ee(e){let t2=new Set,n=[];for(let a of e){let o2=String(a).trim().
toLowerCase();o2&&(o2.includes("*")?n.push(new RegExp(`^${o2.split("*").map(s=>s.replace(/[.+?^${}()|[\]\\]/g,"\\$&")).join(".*")}$`)):t2.add(o2))}return a=>{let o2=a.trim().toLowerCase();return t2.has(
o2)||n.some(s=>s.test(o2))}}var Be=Ee(Ce),I={editor:"allowUnsafeEditor",git_askpass:"allowUnsafeAskPass",git_config_global:"allowUnsafeConfigPaths",git_config_system:"allowUnsafeConfigPaths",git_config_count:"\
allowUnsafeConfigEnvCount",git_config_parameters:"allowUnsafeConfigEnvCount",git_config:"allowUnsafeConfigPaths",git_editor:"allowUnsafeEditor",git_exec_path:"allowUnsafeExec",git_external_diff:"allow\
UnsafeDiffExternal",git_pager:"allowUnsafePager",git_proxy_command:"allowUnsafeGitProxy",git_template_dir:"allowUnsafeTemplateDir",git_sequence_editor:"allowUnsafeEditor",git_ssh:"allowUnsafeSshComman\
d",git_ssh_command:"allowUnsafeSshCommand",pager:"allowUnsafePager",prefix:"allowUnsafeConfigPaths",ssh_askpass:"allowUnsafeAskPass",visual:"allowUnsafeEditor"},B={home:"allowUnsafeConfigPaths",xdg_config_home:"\
allowUnsafeConfigPaths"};function V(e){return Object.hasOwn(B,e)}function*ke(e){let t2=parseInt(e.git_config_count??"0",10);for(let n=0;n<t2;n++){let a=e[`git_config_key_${n}`],o2=e[`git_config_value_${n}`];
a!==void 0&&(yield{key:a.toLowerCase().trim(),value:o2,scope:"env"})}}function*_e(e,t2){for(let n of Object.keys(e))if(V(n)&&e[n]!==t2[n]){let a=B[n];yield{category:a,level:"recommended",message:`Use \
of "${n.toUpperCase()}" with a value other than the inherited one is not permitted without enabling ${a}`,envKey:n}}}function*$e(e){for(let t2 of Object.keys(e))if(z(t2)){let n=I[t2];yield{category:n,
level:"default",message:`Use of "${t2.toUpperCase()}" is not permitted without enabling ${n}`,envKey:t2}}}function z(e){return Object.hasOwn(I,e)}function Pe(e){let t2=String(e).toLowerCase().trim();return t2.
startsWith("git_")||z(t2)}function W(e){let t2={};for(let[n,a]of Object.entries(e)){let o2=n.toLowerCase().trim();(Pe(o2)||V(o2))&&(t2[o2]=String(a))}return t2}function Ve(e,t2={}){let n=W(e),a={read:[],
write:[...ke(n)]},o2=[...$e(n),..._e(n,W(t2)),...K(null,[],a)];return{config:a,vulnerabilities:o2}}var F=class{constructor(t2,n){this.value=t2,this.validate=n}};var Oe=["https","http","ssh","git+ssh","ssh+git","git","file","scp","local"],Ae=new Set(Oe);var Re=class extends Error{},We=/[\u0000-\u001f\u007f]/,q=/^[a-z][a-z0-9+.-]*::/i,Te=new Set(["add","am","annotate","apply","bisect","blame","branch","cat-file","check-attr","check-ignore","checkout",
"cherry","cherry-pick","clean","commit","commit-tree","count-objects","describe","diff","diff-files","diff-index","diff-tree","difftool","for-each-ref","format-patch","fsck","gc","grep","hash-object",
"init","interpret-trailers","log","ls-files","ls-tree","merge","merge-base","mktree","mv","name-rev","notes","range-diff","rebase","reflog","replace","reset","restore","rev-list","rev-parse","revert",
"rm","shortlog","show","show-ref","sparse-checkout","stash","status","switch","symbolic-ref","tag","update-index","update-ref","verify-commit","verify-tag","whatchanged","worktree","write-tree"]);function k(e){
return e===void 0||!Te.has(e)}function P(e){q.test(e)&&m(`interpolated value ${b(e)} would select a git remote helper transport`)}var T=new Set(["-c","--config","--config-env"]),N=new Set([...[...O.short].
filter(([,e])=>e).map(([e])=>`-${e}`),...[...O.long].map(e=>`--${e}`)]);function Ne(e,t2){if(!e.startsWith("-")||e==="--"||e.length<2||e.includes("="))return!1;if(e.startsWith("--"))return!0;let n=j(t2),
a=$(e,n),o2=a[a.length-1];return a.length===1&&o2.name===e&&e.length>2?!0:[...e.slice(1)].some(s=>!n.short.has(s))||o2.needsNext}function m(e){throw new Re(e)}function Ge(e){return Array.isArray(e)&&Array.
isArray(e.raw)&&Object.isFrozen(e)}function b(e){return JSON.stringify(String(e))}function G(e){let t2;if(e instanceof F){t2=e.value;let n=e.validate(t2);n&&m(`interpolated value ${b(t2)} is rejected:\
 ${n}`)}else typeof e=="string"?t2=e:typeof e=="number"&&Number.isFinite(e)?t2=String(e):m(`interpolated values must be strings, finite numbers or arrays of them, received ${typeof e}`);return We.test(
t2)&&m(`interpolated value ${b(t2)} contains control characters`),t2}function Me(e,t2){let n=[],a=[],o2=()=>{a.length&&(n.push(a),a=[])};return e.forEach((s,r2)=>{for(let i of s.split(/(\s+)/))/^\s+$/.
test(i)?o2():i&&a.push({text:i});r2<t2.length&&a.push({text:"",value:t2[r2]})}),o2(),n}function He(e,t2){Ge(e)||m("must be used as a tagged template literal");let n=[],a,o2=!1,s,r2=!1,i=!1,g2=[],v=()=>A(
a,g2);for(let p2 of Me(e,t2)){if(p2.every(l2=>!("value"in l2))){let l2=p2.map(x2=>x2.text).join("");n.push(l2),s=l2,a!==void 0&&!o2&&(l2==="--"?(r2?i=!0:o2=!0,r2=!1):r2?r2=!1:(r2=Ne(l2,a),l2.startsWith(
"-")||g2.push(l2))),a===void 0&&!l2.startsWith("-")&&!N.has(n.at(-2)??"")&&(a=l2);continue}let d=!("value"in p2[0]);s!==void 0&&T.has(s)&&!d&&m('configuration keys must be written literally, use "-c s\
ome.key=${value}" rather than "-c ${value}"');let H2=d&&(p2[0].text.startsWith("-")||s!==void 0&&N.has(s));if(a===void 0&&!H2&&m('the git sub-command must be written literally, interpolated values bef\
ore it can only be used as option values, for example "-c user.name=${name}"'),r2=!1,p2.length===1){let{value:l2}=p2[0];if(r(l2))(v()||i)&&o(l2).some(x2=>x2.startsWith("-"))&&m(v()?`pathspec value ${b(
l2)} would be read as an option, "git ${a}" passes the arguments after "--" to "git fetch"`:`pathspec value ${b(l2)} would be read as an option, an earlier "--" is the value of an option rather than t\
he end of the options`),k(a)&&o(l2).forEach(P),n.push(l2);else for(let x2 of Array.isArray(l2)?l2:[l2]){let U2=G(x2);k(a)&&P(U2),U2.startsWith("-")&&!o2&&m(i?`interpolated value ${b(U2)} would be read\
 as an option, the earlier "--" is the value of an option rather than the end of the options, write "--" after a non-option argument or use "--option=\${value}"`:`interpolated value ${b(U2)} would be \
read as an option, values that may start with "-" must follow "--" or be wrapped with pathspec()`),U2.startsWith("-")&&v()&&m(`interpolated value ${b(U2)} would be read as an option, "git ${a}" passes\
 the arguments after "--" to "git fetch"`),n.push(U2)}s=void 0;continue}let h="",y2=-1;for(let l2 of p2)if("value"in l2){(Array.isArray(l2.value)||r(l2.value))&&m("arrays and pathspecs must be interpo\
lated as a standalone argument"),y2<0&&(y2=h.length);let x2=G(l2.value);k(a)&&P(x2),h+=x2}else h+=l2.text;if(y2===0&&h.startsWith("-")&&(!o2||v())&&m(`interpolated value ${b(h)} would be read as an op\
tion`),y2>0&&h.startsWith("-")&&!o2){let l2=h.indexOf("=");(l2<0||l2>=y2)&&m('interpolated values in options must follow "=", for example "--message=${value}"')}if(s!==void 0&&T.has(s)){let l2=h.indexOf(
"=");(l2<0||l2>=y2)&&m('configuration keys must be written literally, use "-c some.key=${value}" rather than "-c ${value}"')}let L3=k(a)?q.exec(h)?.[0]:void 0;L3&&y2<L3.length&&m(`interpolated value i\
n ${b(h)} would select a git remote helper transport`);let R=/^(?:--config(?:-env)?=|-c(?=.))/.exec(h)?.[0];if(R&&!o2){let l2=h.indexOf("=",R.length);(l2<0||l2>=y2)&&m('configuration keys must be writ\
ten literally, use "--config=some.key=${value}"')}n.push(h),s=void 0}return a===void 0&&m("no git sub-command supplied"),n}var import_file_exists=__toESM(require_dist2(),1),import_debug=__toESM(require_src(),1),import_promise_deferred=__toESM(require_dist3(),1);import{spawn as Ie2}from"node:child_process";import{normalize as Fe}from"node:path";
import{EventEmitter as Ge2}from"node:events";var A2=class extends Error{constructor(e,n){super(n),this.task=e,Object.setPrototypeOf(this,new.target.prototype)}},ze2=class extends A2{constructor(e,n){super(
void 0,n),this.config=e}},x=class extends A2{constructor(e,n,r2){super(e,r2),this.task=e,this.plugin=n,Object.setPrototypeOf(this,new.target.prototype)}},F2=class extends A2{constructor(e,n){super(void 0,
n||String(e)),this.git=e}},qe2=class extends A2{constructor(e){super(void 0,e)}},G2="\0",V2=()=>{};function We2(t2){return typeof t2!="function"?V2:t2}function Ke2(t2){return typeof t2=="function"&&t2!==
V2}function He2(t2,e){let n=t2.indexOf(e);return n<=0?[t2,""]:[t2.substr(0,n),t2.substr(n+1)]}function Ve2(t2,e=0){return Ut(t2)&&t2.length>e?t2[e]:void 0}function M2(t2,e=0){if(Ut(t2)&&t2.length>e)return t2[t2.
length-1-e]}function Ut(t2){return zt(t2)}function Y2(t2="",e=!0,n=`
`){return t2.split(n).reduce((r2,s)=>{let o2=e?s.trim():s;return o2&&r2.push(o2),r2},[])}function lt(t2,e){return Y2(t2,!0).map(n=>e(n))}function Ft(t2){return(0,import_file_exists.exists)(t2,import_file_exists.FOLDER)}
function O2(t2,e){return Array.isArray(t2)?t2.includes(e)||t2.push(e):t2.add(e),e}function Ye(t2,e){return Array.isArray(t2)&&!t2.includes(e)&&t2.push(e),t2}function ht(t2,e){if(Array.isArray(t2)){let n=t2.
indexOf(e);n>=0&&t2.splice(n,1)}else t2.delete(e);return e}var mt=Object.prototype.toString.call.bind(Object.prototype.toString);function _(t2){return Array.isArray(t2)?t2:[t2]}function Gt(t2){return t2.
replace(/[\s-]+(.)/g,(e,n)=>n.toUpperCase())}function j2(t2){return _(t2).map(e=>e instanceof String?e:String(e))}function y(t2,e=0){if(t2==null)return e;let n=parseInt(t2,10);return Number.isNaN(n)?e:
n}function z2(t2,e){let n=[];for(let r2=0,s=t2.length;r2<s;r2++)n.push(e,t2[r2]);return n}function q2(t2){return(Array.isArray(t2)?Buffer.concat(t2):t2).toString("utf-8")}function Qe(t2){return t2?Buffer.
isBuffer(t2)?t2.length:Buffer.byteLength(t2):0}function Xe(t2,e){let n={};return e.forEach(r2=>{t2[r2]!==void 0&&(n[r2]=t2[r2])}),n}function Tt(t2=0){return new Promise(e=>setTimeout(e,t2))}function kt(t2){
if(t2!==!1)return t2}function w(t2,e,n){return e(t2)?t2:arguments.length>2?n:void 0}var Q2=t2=>Array.isArray(t2);function ut(t2,e){let n=r(t2)?"string":typeof t2;return/number|string|boolean/.test(n)&&
(!e||!e.includes(n))}var p=t2=>typeof t2=="string"||r(t2),Je=t2=>p(t2)||Buffer.isBuffer(t2),W2=t2=>p(t2)||Array.isArray(t2)&&t2.every(p);function pt(t2){return!!t2&&mt(t2)==="[object Object]"}function Ze(t2){
return typeof t2=="function"}var zt=t2=>t2==null||"number|boolean|function".includes(typeof t2)?!1:typeof t2.length=="number",X2=(t2=>(t2[t2.SUCCESS=0]="SUCCESS",t2[t2.ERROR=1]="ERROR",t2[t2.NOT_FOUND=
-2]="NOT_FOUND",t2[t2.UNCLEAN=128]="UNCLEAN",t2))(X2||{}),K2=class _K{constructor(e,n){this.stdOut=e,this.stdErr=n}asStrings(){return new _K(this.stdOut.toString("utf8"),this.stdErr.toString("utf8"))}};
function tn(){throw new Error("LineParser:useMatches not implemented")}var l=class{constructor(e,n){this.matches=[],this.useMatches=tn,this.parse=(r2,s)=>(this.resetMatches(),this._regExp.every((o2,i)=>this.
addMatch(o2,i,r2(i)))?this.useMatches(s,this.prepareMatches())!==!1:!1),this._regExp=Array.isArray(e)?e:[e],n&&(this.useMatches=n)}resetMatches(){this.matches.length=0}prepareMatches(){return this.matches}addMatch(e,n,r2){
let s=r2&&e.exec(r2);return s&&this.pushMatch(n,s),!!s}pushMatch(e,n){this.matches.push(...n.slice(1))}},N2=class extends l{addMatch(e,n,r2){return/^remote:\s/.test(String(r2))&&super.addMatch(e,n,r2)}pushMatch(e,n){
(e>0||n.length>1)&&super.pushMatch(e,n)}},en={binary:"git",maxConcurrentProcesses:5,config:[],trimmed:!1};function nn(...t2){let e=process.cwd(),n=Object.assign({baseDir:e,...en},...t2.filter(r2=>typeof r2==
"object"&&r2));return n.baseDir=n.baseDir||e,n.trimmed=n.trimmed===!0,n}function qt(t2,e=[]){return pt(t2)?Object.keys(t2).reduce((n,r2)=>{let s=t2[r2];if(r(s))n.push(s);else if(ut(s,["boolean"]))n.push(
r2+"="+s);else if(Array.isArray(s))for(let o2 of s)ut(o2,["string","number"])||n.push(r2+"="+o2);else n.push(r2);return n},e):e}function m2(t2,e=0,n=!1){let r2=[];for(let s=0,o2=e<0?t2.length:e;s<o2;s++)
"string|number".includes(typeof t2[s])&&r2.push(String(t2[s]));return qt(dt(t2),r2),n||r2.push(...rn(t2)),r2}function rn(t2){let e=typeof M2(t2)=="function";return j2(w(M2(t2,e?1:0),Q2,[]))}function dt(t2){
let e=Ze(M2(t2));return w(M2(t2,e?1:0),pt)}function u2(t2,e=!0){let n=We2(M2(t2));return e||Ke2(n)?n:void 0}function _t(t2,e){return t2(e.stdOut,e.stdErr)}function S2(t2,e,n,r2=!0){return _(n).forEach(
s=>{for(let o2=Y2(s,r2),i=0,a=o2.length;i<a;i++){let c3=(h=0)=>{if(!(i+h>=a))return o2[i+h]};e.some(({parse:h})=>h(c3,t2))}}),t2}var gt=({exitCode:t2},e,n,r2)=>{if(t2===X2.UNCLEAN&&cn(e))return n(Buffer.from("false"));r2(e)},Wt=t2=>t2.trim()==="true";function on(t2){switch(t2){case"bare":return un();case"root":return an()}return{
commands:["rev-parse","--is-inside-work-tree"],format:"utf-8",onError:gt,parser:Wt}}function an(){return{commands:["rev-parse","--git-dir"],format:"utf-8",onError:gt,parser(e){return/^\.(git)?$/.test(
e.trim())}}}function un(){return{commands:["rev-parse","--is-bare-repository"],format:"utf-8",onError:gt,parser:Wt}}function cn(t2){return/(Not a git repository|Kein Git-Repository)/i.test(String(t2))}
var fn=class{constructor(e){this.paths=[],this.files=[],this.folders=[],this.dryRun=e}},ln=/^[a-z]+\s*/i,hn=/^[a-z]+\s+[a-z]+\s*/i,mn=/\/$/;function pn(t2,e){let n=new fn(t2),r2=t2?hn:ln;return Y2(e).
forEach(s=>{let o2=s.replace(r2,"");n.paths.push(o2),(mn.test(o2)?n.folders:n.files).push(o2)}),n}var Kt=[];function dn(t2){return{commands:Kt,format:"empty",parser:t2}}function b2(t2){return{commands:Kt,
format:"empty",parser(){throw typeof t2=="string"?new qe2(t2):t2}}}function g(t2,e=!1){return{commands:t2,format:"utf-8",parser(n){return e?String(n).trim():n}}}function Ht(t2){return{commands:t2,format:"\
buffer",parser(e){return e}}}function gn(t2){return t2.format==="buffer"}function vt(t2){return t2.format==="empty"||!t2.commands.length}var yn="Git clean interactive mode is not supported",wn='Git cl\
ean mode parameter ("n" or "f") is required',bn="Git clean unknown option found in: ",Vt=(t2=>(t2.DRY_RUN="n",t2.FORCE="f",t2.IGNORED_INCLUDED="x",t2.IGNORED_ONLY="X",t2.EXCLUDING="e",t2.QUIET="q",t2.
RECURSIVE="d",t2))(Vt||{}),Yt=new Set(["i",...j2(Object.values(Vt))]);function Tn(t2,e){let{cleanMode:n,options:r2,valid:s}=vn(t2);return n?s.options?(r2.push(...e),r2.some(Rn)?b2(yn):kn(n,r2)):b2(bn+
JSON.stringify(t2)):b2(wn)}function kn(t2,e){return{commands:["clean",`-${t2}`,...e],format:"utf-8",parser(r2){return pn(t2==="n",r2)}}}function _n(t2){return Array.isArray(t2)&&t2.every(e=>Yt.has(e))}
function vn(t2){let e,n=[],r2={cleanMode:!1,options:!0};return t2.replace(/[^a-z]i/g,"").split("").forEach(s=>{En(s)?(e=s,r2.cleanMode=!0):r2.options=r2.options&&Sn(n[n.length]=`-${s}`)}),{cleanMode:e,
options:n,valid:r2}}function En(t2){return t2==="f"||t2==="n"}function Sn(t2){return/^-[a-z]$/i.test(t2)&&Yt.has(t2.charAt(1))}function Rn(t2){return/^-[^\-]/.test(t2)?t2.indexOf("i")>0:t2==="--intera\
ctive"}var On=class{constructor(){this.files=[],this.values=Object.create(null)}get all(){return this._all||(this._all=this.files.reduce((e,n)=>Object.assign(e,this.values[n]),{})),this._all}addFile(e){
if(!(e in this.values)){let n=M2(this.files);this.values[e]=n?Object.create(this.values[n]):{},this.files.push(e)}return this.values[e]}addValue(e,n,r2){let s=this.addFile(e);Object.hasOwn(s,n)?Array.
isArray(s[n])?s[n].push(r2):s[n]=[s[n],r2]:s[n]=r2,this._all=void 0}};function Cn(t2){let e=new On;for(let n of Qt(t2))e.addValue(n.file,String(n.key),n.value);return e}function An(t2,e){let n=null,r2=[],
s=new Map;for(let o2 of Qt(t2,e))o2.key===e&&(r2.push(n=o2.value),s.has(o2.file)||s.set(o2.file,[]),s.get(o2.file).push(n));return{key:e,paths:Array.from(s.keys()),scopes:s,value:n,values:r2}}function xn(t2){
return t2.replace(/^(file):/,"")}function*Qt(t2,e=null){let n=t2.split("\0");for(let r2=0,s=n.length-1;r2<s;){let o2=xn(n[r2++]),i=n[r2++],a=e;if(i.includes(`
`)){let c3=He2(i,`
`);a=c3[0],i=c3[1]}yield{file:o2,key:a,value:i}}}var Xt=(t2=>(t2.system="system",t2.global="global",t2.local="local",t2.worktree="worktree",t2))(Xt||{});function Z2(t2,e){return typeof t2=="string"&&Object.
hasOwn(Xt,t2)?t2:e}function $n(t2,e,n,r2){let s=["config",`--${r2}`];return n&&s.push("--add"),s.push(t2,e),{commands:s,format:"utf-8",parser(o2){return o2}}}function Nn(t2,e){let n=["config","--null",
"--show-origin","--get-all",t2];return e&&n.splice(1,0,`--${e}`),{commands:n,format:"utf-8",parser(r2){return An(r2,t2)}}}function Pn(t2){let e=["config","--list","--show-origin","--null"];return t2&&
e.push(`--${t2}`),{commands:e,format:"utf-8",parser(n){return Cn(n)}}}function Mn(){return{addConfig(t2,e,...n){return this._runTask($n(t2,e,n[0]===!0,Z2(n[1],"local")),u2(arguments))},getConfig(t2,e){
return this._runTask(Nn(t2,Z2(e,void 0)),u2(arguments))},listConfig(...t2){return this._runTask(Pn(Z2(t2[0],void 0)),u2(arguments))}}}var Jt=(t2=>(t2.ADDED="A",t2.COPIED="C",t2.DELETED="D",t2.MODIFIED=
"M",t2.RENAMED="R",t2.CHANGED="T",t2.UNMERGED="U",t2.UNKNOWN="X",t2.BROKEN="B",t2))(Jt||{}),Dn=new Set(Object.values(Jt));function Ln(t2){return Dn.has(t2)}var Et,St,jn=["-h"],B2=Symbol("grepQuery"),U=Symbol(
"grepTrees"),Zt=class{constructor(){this[St]=[],this[Et]=[]}*[(St=B2,Et=U,Symbol.iterator)](){yield*this[B2],yield*this[U]}and(...e){return e.length&&this[B2].push("--and","(",...z2(e,"-e"),")"),this}param(...e){
return this[B2].push(...z2(e,"-e")),this}tree(...e){return this[U].push(...e),this}};function Bn(...t2){return new Zt().param(...t2)}function In(t2){return t2 instanceof Zt?t2[U]:[]}function Un(t2,e){
let n=[...e].sort((r2,s)=>s.length-r2.length).find(r2=>t2.startsWith(`${r2}:`));return n===void 0?{path:t2}:{path:t2.slice(n.length+1),tree:n}}function Fn(t2,e){let n=new Set,r2={};return lt(t2,s=>{let[
o2,i,a]=s.split(G2),{path:c3,tree:h}=Un(o2,e);n.add(c3),(r2[c3]=r2[c3]||[]).push({line:y(i),path:c3,preview:a,...h!==void 0&&{tree:h}})}),{paths:n,results:r2}}function Gn(){return{grep(t2){let e=u2(arguments),
n=m2(arguments);for(let i of jn)if(n.includes(i))return this._runTask(b2(`git.grep: use of "${i}" is not supported.`),e);typeof t2=="string"&&(t2=Bn().param(t2));let r2=In(t2),s=r2.find(i=>!i||i.startsWith(
"-"));if(s!==void 0)return this._runTask(b2(`git.grep: invalid tree "${s}"`),e);let o2=["grep","--null","-n","--full-name",...n,...t2];return this._runTask({commands:o2,format:"utf-8",parser(i){return Fn(
i,r2)}},e)}}}var te2=(t2=>(t2.MIXED="mixed",t2.SOFT="soft",t2.HARD="hard",t2.MERGE="merge",t2.KEEP="keep",t2))(te2||{}),zn=j2(Object.values(te2));function qn(t2,e){let n=["reset"];return ee2(t2)&&n.push(
`--${t2}`),n.push(...e),g(n)}function Wn(t2){if(ee2(t2))return t2;switch(typeof t2){case"string":case"undefined":return"soft"}}function ee2(t2){return typeof t2=="string"&&zn.includes(t2)}import_debug.default.
formatters.L=t2=>String(zt(t2)?t2.length:"-");import_debug.default.formatters.B=t2=>Buffer.isBuffer(t2)?t2.toString("utf8"):mt(t2);function Kn(){return(0,import_debug.default)("simple-git")}function Rt(t2,e,n){
return!e||!String(e).replace(/\s*/,"")?n?(r2,...s)=>{t2(r2,...s),n(r2,...s)}:t2:(r2,...s)=>{t2(`%s ${r2}`,e,...s),n&&n(r2,...s)}}function Hn(t2,e,{namespace:n}){if(typeof t2=="string")return t2;let r2=e&&
e.namespace||"";return r2.startsWith(n)?r2.substr(n.length+1):r2||n}function $2(t2,e,n,r2=Kn()){let s=t2&&`[${t2}]`||"",o2=[],i=typeof e=="string"?r2.extend(e):e,a=Hn(w(e,p),i,r2);return h(n);function c3(d,T2){
return O2(o2,$2(t2,a.replace(/^[^:]+/,d),T2,r2))}function h(d){let T2=d&&`[${d}]`||"",k2=i&&Rt(i,T2)||V2,R=Rt(r2,`${s} ${T2}`,k2);return Object.assign(i?k2:R,{label:t2,sibling:c3,info:R,step:h})}}var L=class L2{constructor(e="\
GitExecutor"){this.logLabel=e,this._queue=new Map}withProgress(e){return this._queue.get(e)}createProgress(e){let n=L2.getName(e.commands[0]),r2=$2(this.logLabel,n);return{task:e,logger:r2,name:n}}push(e){
let n=this.createProgress(e);return n.logger("Adding task to the queue, commands = %o",e.commands),this._queue.set(e,n),n}fatal(e){for(let[n,{logger:r2}]of Array.from(this._queue.entries()))n===e.task?
(r2.info("Failed %o",e),r2("Fatal exception, any as-yet un-started tasks run through this executor will not be attempted")):r2.info("A fatal exception occurred in a previous task, the queue has been p\
urged: %o",e.message),this.complete(n);if(this._queue.size!==0)throw new Error(`Queue size should be zero after fatal: ${this._queue.size}`)}complete(e){this.withProgress(e)&&this._queue.delete(e)}attempt(e){
let n=this.withProgress(e);if(!n)throw new A2(void 0,"TasksPendingQueue: attempt called for an unknown task");return n.logger("Starting task"),n}static getName(e="empty"){return`task:${e}:${++L2.counter}`}};
L.counter=0;var ct=L,Vn=class{constructor(e,n,r2){this._executor=e,this._scheduler=n,this._plugins=r2,this._chain=Promise.resolve(),this._queue=new ct}get cwd(){return this._cwd||this._executor.cwd}set cwd(e){
this._cwd=e}get env(){return this._executor.env}get outputHandler(){return this._executor.outputHandler}chain(){return this}push(e){return this._queue.push(e),this._chain=this._chain.then(()=>this.attemptTask(
e))}async attemptTask(e){let n=await this._scheduler.next(),r2=()=>this._queue.complete(e);try{let{logger:s}=this._queue.attempt(e);return await(vt(e)?this.attemptEmptyTask(e,s):this.attemptRemoteTask(
e,s))}catch(s){throw this.onFatalException(e,s)}finally{r2(),n()}}onFatalException(e,n){let r2=n instanceof A2?Object.assign(n,{task:e}):new A2(e,n&&String(n));return this._chain=Promise.resolve(),this.
_queue.fatal(r2),r2}async attemptRemoteTask(e,n){let r2=this._plugins.exec("spawn.binary","",this.taskContext(e,e.commands)),s=this._plugins.exec("spawn.args",[...e.commands],this.taskContext(e,e.commands)),
o2=await this.gitResponse(e,r2,s,this.outputHandler,n.step("SPAWN")),i=await this.handleTaskData(e,s,o2,n.step("HANDLE"));return n("passing response to task's parser as a %s",e.format),gn(e)?_t(e.parser,
i):_t(e.parser,i.asStrings())}async attemptEmptyTask(e,n){return n("empty task bypassing child process to call to task's parser"),e.parser(this)}handleTaskData(e,n,r2,s){let{exitCode:o2,rejection:i,stdOut:a,
stdErr:c3}=r2;return new Promise((h,d)=>{s("Preparing to handle process response exitCode=%d stdOut=",o2);let{error:T2}=this._plugins.exec("task.error",{error:i},{...this.taskContext(e,n),...r2});if(T2&&
e.onError)return s.info("exitCode=%s handling with custom error handler"),e.onError(r2,T2,k2=>{s.info("custom error handler treated as success"),s("custom error returned a %s",mt(k2)),h(new K2(Array.isArray(
k2)?Buffer.concat(k2):k2,Buffer.concat(c3)))},d);if(T2)return s.info("handling as error: exitCode=%s stdErr=%s rejection=%o",o2,c3.length,i),d(T2);s.info("retrieving task output complete"),h(new K2(Buffer.
concat(a),Buffer.concat(c3)))})}async gitResponse(e,n,r2,s,o2){let i=o2.sibling("output"),a=this._plugins.exec("spawn.options",{cwd:this.cwd,env:this.env,windowsHide:!0},this.taskContext(e,e.commands));
return new Promise(c3=>{let h=[],d=[];o2.info("%s %o",n,r2),o2("%O",a);let T2=this._beforeSpawn(e,r2);if(T2)return c3({stdOut:h,stdErr:d,exitCode:9901,rejection:T2});this._plugins.exec("spawn.before",
void 0,{...this.taskContext(e,r2),kill(R){T2=R||T2}});let k2=Ie2(n,r2,a);k2.stdout.on("data",Ot(h,"stdOut",o2,i.step("stdOut"))),k2.stderr.on("data",Ot(d,"stdErr",o2,i.step("stdErr"))),k2.on("error",Yn(
d,o2)),s&&(o2("Passing child process stdOut/stdErr to custom outputHandler"),s(n,k2.stdout,k2.stderr,[...r2])),this._plugins.exec("spawn.after",void 0,{...this.taskContext(e,r2),spawned:k2,close(R,v){
c3({stdOut:h,stdErr:d,exitCode:R,rejection:T2||v})},kill(R){k2.killed||(T2=R,k2.kill("SIGINT"))}})})}_beforeSpawn(e,n){let r2;return this._plugins.exec("spawn.before",void 0,{...this.taskContext(e,n),
kill(s){r2=s||r2}}),r2}taskContext(e,n){return{method:String(Ve2(e.commands)||""),commands:n,env:{...this.env},input:vt(e)?void 0:e.input}}};function Yn(t2,e){return n=>{e("[ERROR] child process excep\
tion %o",n),t2.push(Buffer.from(String(n.stack),"ascii"))}}function Ot(t2,e,n,r2){return s=>{n("%s received %L bytes",e,s),r2("%B",s),t2.push(s)}}var Qn=class{constructor(e,n,r2){this.cwd=e,this._scheduler=
n,this._plugins=r2,this._chain=this.chain()}chain(){return new Vn(this,this._scheduler,this._plugins)}push(e){return this._chain.push(e)}};function Xn(t2,e,n=V2){let r2=o2=>{n(null,o2)},s=o2=>{o2?.task===
t2&&n(o2,void 0)};e.then(r2,s)}function Ct(t2,e){return dn(n=>{if(!Ft(t2))throw new Error(`Git.cwd: cannot change to non-directory "${t2}"`);return(e||n).cwd=t2})}function tt(t2){let e=["checkout",...t2];
return e[1]==="-b"&&e.includes("-B")&&(e[1]=ht(e,"-B")),g(e)}function Jn(){return{checkout(){return this._runTask(tt(m2(arguments,1)),u2(arguments))},checkoutBranch(t2,e){return this._runTask(tt(["-b",
t2,e,...m2(arguments)]),u2(arguments))},checkoutLocalBranch(t2){return this._runTask(tt(["-b",t2,...m2(arguments)]),u2(arguments))}}}var ne2=(t2,e,n)=>{let r2=["clone",...n];return p(t2)&&r2.push(c(t2)),
p(e)&&r2.push(c(e)),g(r2)},Zn=(t2,e,n)=>(O2(n,"--mirror"),ne2(t2,e,n));function At(t2,e,n,...r2){return p(n)?e(n,w(r2[0],p),m2(arguments)):b2(`git.${t2}() requires a string 'repoPath'`)}function tr(){
return{clone(t2,...e){return this._runTask(At("clone",ne2,w(t2,p),...e),u2(arguments))},mirror(t2,...e){return this._runTask(At("mirror",Zn,w(t2,p),...e),u2(arguments))}}}function er(t2,e,n=!1){if(!Ge(
t2))return b2("git.cmd must be used as a tagged template literal, for example git.cmd`status`, use git.raw to supply an array of arguments");try{return g(He(t2,e),n)}catch(r2){if(r2 instanceof Re)return b2(
`git.cmd: ${r2.message}`);throw r2}}var nr=[new l(/^\[([^\s]+)( \([^)]+\))? ([^\]]+)/,(t2,[e,n,r2])=>{t2.branch=e,t2.commit=r2,t2.root=!!n}),new l(/\s*Author:\s(.+)/i,(t2,[e])=>{let n=e.split("<"),r2=n.
pop();!r2||!r2.includes("@")||(t2.author={email:r2.substr(0,r2.length-1),name:n.join("<").trim()})}),new l(/(\d+)[^,]*(?:,\s*(\d+)[^,]*)(?:,\s*(\d+))/g,(t2,[e,n,r2])=>{t2.summary.changes=parseInt(e,10)||
0,t2.summary.insertions=parseInt(n,10)||0,t2.summary.deletions=parseInt(r2,10)||0}),new l(/^(\d+)[^,]*(?:,\s*(\d+)[^(]+\(([+-]))?/,(t2,[e,n,r2])=>{t2.summary.changes=parseInt(e,10)||0;let s=parseInt(n,
10)||0;r2==="-"?t2.summary.deletions=s:r2==="+"&&(t2.summary.insertions=s)})];function rr(t2){return S2({author:null,branch:"",commit:"",root:!1,summary:{changes:0,insertions:0,deletions:0}},nr,t2)}function sr(t2,e,n){
return{commands:["-c","core.abbrev=40","commit",...z2(t2,"-m"),...e,...n],format:"utf-8",parser:rr}}function or(){return{commit(e,...n){let r2=u2(arguments),s=t2(e)||sr(_(e),_(w(n[0],W2,[])),[...j2(w(
n[1],Q2,[])),...m2(arguments,0,!0)]);return this._runTask(s,r2)}};function t2(e){return!W2(e)&&b2("git.commit: requires the commit message to be supplied as a string/string[]")}}function ir(){return{count:0,
garbage:0,inPack:0,packs:0,prunePackable:0,size:0,sizeGarbage:0,sizePack:0}}var ar=new l(/([a-z-]+): (\d+)$/,(t2,[e,n])=>{let r2=Gt(e);Object.hasOwn(t2,r2)&&(t2[r2]=y(n))});function ur(){return{countObjects(){
return this._runTask({commands:["count-objects","--verbose"],format:"utf-8",parser(t2){return S2(ir(),[ar],t2)}})}}}function cr(){return{emptyTreeCommit(){return this._runTask(g(["hash-object","-t","t\
ree","/dev/null"],!0),u2(arguments))}}}function fr(){return{firstCommit(){return this._runTask(g(["rev-list","--max-parents=0","HEAD"],!0),u2(arguments))}}}function lr(t2,e){let n=["hash-object",t2];return e&&
n.push("-w"),g(n,!0)}var et=class{constructor(e,n,r2,s){this.bare=e,this.path=n,this.existing=r2,this.gitDir=s}},hr=/^Init.+ repository in (.+)$/,mr=/^Rein.+ in (.+)$/;function pr(t2,e,n){let r2=String(
n).trim(),s;if(s=hr.exec(r2))return new et(t2,e,!1,s[1]);if(s=mr.exec(r2))return new et(t2,e,!0,s[1]);let o2="",i=r2.split(" ");for(;i.length;)if(i.shift()==="in"){o2=i.join(" ");break}return new et(t2,
e,/^re/i.test(r2),o2)}var re2="--bare";function dr(t2){return t2.includes(re2)}function gr(t2=!1,e,n){let r2=["init",...n];return t2&&!dr(r2)&&r2.splice(1,0,re2),{commands:r2,format:"utf-8",parser(s){
return pr(r2.includes("--bare"),e,s)}}}function yr(t2){return t2===void 0?b2("interpretTrailers called without input content"):{format:"utf-8",parser(e){return Object.fromEntries(lt(e,n=>{let r2=n.indexOf(
":");return[Gt(n.substring(0,r2).toLowerCase()),n.substring(r2+2).trim()]}))},commands:["interpret-trailers","--parse"],input:t2}}function wr(){return{interpretTrailers(t2){return this._runTask(yr(w(t2,
Je)),u2(arguments))}}}var C=(t2=>(t2.NONE="",t2.STAT="--stat",t2.NUM_STAT="--numstat",t2.NAME_ONLY="--name-only",t2.NAME_STATUS="--name-status",t2))(C||{}),se2=/^--(stat|numstat|name-only|name-status)(=|$)/;
function yt(t2){for(let e=0;e<t2.length;e++){let n=se2.exec(t2[e]);if(n)return`--${n[1]}`}return""}function br(t2){return se2.test(t2)}var Tr=class{constructor(){this.changed=0,this.deletions=0,this.insertions=
0,this.files=[]}},xt=[new l(/^(.+)\s+\|\s+(\d+)(\s+[+\-]+)?$/,(t2,[e,n,r2=""])=>{t2.files.push({file:e.trim(),changes:y(n),insertions:r2.replace(/[^+]/g,"").length,deletions:r2.replace(/[^-]/g,"").length,
binary:!1})}),new l(/^(.+) \|\s+Bin ([0-9.]+) -> ([0-9.]+) ([a-z]+)/,(t2,[e,n,r2])=>{t2.files.push({file:e.trim(),before:y(n),after:y(r2),binary:!0})}),new l(/^(.+)\s+\|\s+Bin\s*$/,(t2,[e])=>{t2.files.
push({file:e.trim(),before:0,after:0,binary:!0})}),new l(/(\d+) files? changed\s*((?:, \d+ [^,]+){0,2})/,(t2,[e,n])=>{let r2=/(\d+) i/.exec(n),s=/(\d+) d/.exec(n);t2.changed=y(e),t2.insertions=y(r2?.[1]),
t2.deletions=y(s?.[1])})],kr=[new l(/(\d+)\t(\d+)\t(.+)$/,(t2,[e,n,r2])=>{let s=y(e),o2=y(n);t2.changed++,t2.insertions+=s,t2.deletions+=o2,t2.files.push({file:r2,changes:s+o2,insertions:s,deletions:o2,
binary:!1})}),new l(/-\t-\t(.+)$/,(t2,[e])=>{t2.changed++,t2.files.push({file:e,after:0,before:0,binary:!0})})],_r=[new l(/(.+)$/,(t2,[e])=>{t2.changed++,t2.files.push({file:e,changes:0,insertions:0,deletions:0,
binary:!1})})],vr=[new l(/([ACDMRTUXB])([0-9]{0,3})\t(.[^\t]*)(\t(.[^\t]*))?$/,(t2,[e,n,r2,s,o2])=>{t2.changed++,t2.files.push({file:o2??r2,changes:0,insertions:0,deletions:0,binary:!1,status:kt(Ln(e)&&
e),from:kt(!!o2&&r2!==o2&&r2),similarity:y(n)})})],Er={[C.NONE]:xt,[C.STAT]:xt,[C.NUM_STAT]:kr,[C.NAME_STATUS]:vr,[C.NAME_ONLY]:_r};function oe2(t2=C.NONE){let e=Er[t2];return n=>S2(new Tr,e,n,!1)}var ie2="\
\xF2\xF2\xF2\xF2\xF2\xF2 ",ae2=" \xF2\xF2",ue2=" \xF2 ",Sr=["hash","date","message","refs","author_name","author_email"];function Rr(t2,e){return e.reduce((n,r2,s)=>(n[r2]=t2[s]||"",n),Object.create({
diff:null}))}function ce2(t2=ue2,e=Sr,n=C.NONE){let r2=oe2(n);return function(s){let o2=Y2(s.trim(),!1,ie2).map(function(i){let a=i.split(ae2),c3=Rr(a[0].split(t2),e);return a.length>1&&a[1].trim()&&(c3.
diff=r2(a[1])),c3});return{all:o2,latest:o2.length&&o2[0]||null,total:o2.length}}}function Or(t2){let e=yt(t2),n=["diff"];return e===C.NONE&&(e=C.STAT,n.push("--stat=4096")),n.push(...t2),wt(n)||{commands:n,
format:"utf-8",parser:oe2(e)}}function wt(t2){let e=t2.filter(br);if(e.length>1)return b2(`Summary flags are mutually exclusive - pick one of ${e.join(",")}`);if(e.length&&t2.includes("-z"))return b2(
`Summary flag ${e} parsing is not compatible with null termination option '-z'`)}var fe2=(t2=>(t2[t2["--pretty"]=0]="--pretty",t2[t2["max-count"]=1]="max-count",t2[t2.maxCount=2]="maxCount",t2[t2.n=3]=
"n",t2[t2.file=4]="file",t2[t2.format=5]="format",t2[t2.from=6]="from",t2[t2.to=7]="to",t2[t2.splitter=8]="splitter",t2[t2.symmetric=9]="symmetric",t2[t2.mailMap=10]="mailMap",t2[t2.multiLine=11]="mul\
tiLine",t2[t2.strictDate=12]="strictDate",t2))(fe2||{});function Cr(t2,e){let n=[],r2=[];return Object.keys(t2).forEach(s=>{n.push(s),r2.push(String(t2[s]))}),[n,r2.join(e)]}function Ar(t2){return Object.
keys(t2).reduce((e,n)=>(n in fe2||(e[n]=t2[n]),e),{})}function le2(t2={},e=[]){let n=w(t2.splitter,p,ue2),r2=pt(t2.format)?t2.format:{hash:"%H",date:t2.strictDate===!1?"%ai":"%aI",message:"%s",refs:"%\
D",body:t2.multiLine?"%B":"%b",author_name:t2.mailMap!==!1?"%aN":"%an",author_email:t2.mailMap!==!1?"%aE":"%ae"},[s,o2]=Cr(r2,n),i=[],a=[`--pretty=format:${ie2}${o2}${ae2}`,...e],c3=t2.n||t2["max-coun\
t"]||t2.maxCount;if(c3&&a.push(`--max-count=${c3}`),t2.from||t2.to){let h=t2.symmetric!==!1?"...":"..";i.push(`${t2.from||""}${h}${t2.to||""}`)}return p(t2.file)&&a.push("--follow",c(t2.file)),qt(Ar(t2),
a),{fields:s,splitter:n,commands:[...a,...i]}}function xr(t2,e,n){let r2=ce2(t2,e,yt(n));return{commands:["log",...n],format:"utf-8",parser:r2}}function $r(){return{log(...n){let r2=u2(arguments),s=le2(
dt(arguments),j2(w(arguments[0],Q2,[]))),o2=e(...n)||wt(s.commands)||t2(s);return this._runTask(o2,r2)}};function t2(n){return xr(n.splitter,n.fields,n.commands)}function e(n,r2){return p(n)&&p(r2)&&b2(
"git.log(string, string) should be replaced with git.log({ from: string, to: string })")}}var nt=class{constructor(e,n=null,r2){this.reason=e,this.file=n,this.meta=r2}toString(){return`${this.file}:${this.
reason}`}},Nr=class{constructor(){this.conflicts=[],this.merges=[],this.result="success"}get failed(){return this.conflicts.length>0}get reason(){return this.result}toString(){return this.conflicts.length?
`CONFLICTS: ${this.conflicts.join(", ")}`:"OK"}},he2=class{constructor(){this.remoteMessages={all:[]},this.created=[],this.deleted=[],this.files=[],this.deletions={},this.insertions={},this.summary={changes:0,
deletions:0,insertions:0}}},Pr=class{constructor(){this.remote="",this.hash={local:"",remote:""},this.branch={local:"",remote:""},this.message=""}toString(){return this.message}};function rt(t2){return t2.
objects=t2.objects||{compressing:0,counting:0,enumerating:0,packReused:0,reused:{count:0,delta:0},total:{count:0,delta:0}}}function $t(t2){let e=/^\s*(\d+)/.exec(t2),n=/delta (\d+)/i.exec(t2);return{count:y(
e&&e[1]||"0"),delta:y(n&&n[1]||"0")}}var Mr=[new N2(/^remote:\s*(enumerating|counting|compressing) objects: (\d+),/i,(t2,[e,n])=>{let r2=e.toLowerCase(),s=rt(t2.remoteMessages);Object.assign(s,{[r2]:y(
n)})}),new N2(/^remote:\s*(enumerating|counting|compressing) objects: \d+% \(\d+\/(\d+)\),/i,(t2,[e,n])=>{let r2=e.toLowerCase(),s=rt(t2.remoteMessages);Object.assign(s,{[r2]:y(n)})}),new N2(/total ([^,]+), reused ([^,]+), pack-reused (\d+)/i,
(t2,[e,n,r2])=>{let s=rt(t2.remoteMessages);s.total=$t(e),s.reused=$t(n),s.packReused=y(r2)})],Dr=[new N2(/^remote:\s*(.+)$/,(t2,[e])=>(t2.remoteMessages.all.push(e.trim()),!1)),...Mr,new N2([/create a (?:pull|merge) request/i,
/\s(https?:\/\/\S+)$/],(t2,[e])=>{t2.remoteMessages.pullRequestUrl=e}),new N2([/found (\d+) vulnerabilities.+\(([^)]+)\)/i,/\s(https?:\/\/\S+)$/],(t2,[e,n,r2])=>{t2.remoteMessages.vulnerabilities={count:y(
e),summary:n,url:r2}})];function me2(t2,e){return S2({remoteMessages:new Lr},Dr,e)}var Lr=class{constructor(){this.all=[]}},jr=/^\s*(.+?)\s+\|\s+\d+\s*(\+*)(-*)/,Br=/(\d+)\D+((\d+)\D+\(\+\))?(\D+(\d+)\D+\(-\))?/,
Ir=/^(create|delete) mode \d+ (.+)/,Ur=[new l(jr,(t2,[e,n,r2])=>{t2.files.push(e),n&&(t2.insertions[e]=n.length),r2&&(t2.deletions[e]=r2.length)}),new l(Br,(t2,[e,,n,,r2])=>n!==void 0||r2!==void 0?(t2.
summary.changes=+e||0,t2.summary.insertions=+n||0,t2.summary.deletions=+r2||0,!0):!1),new l(Ir,(t2,[e,n])=>{O2(t2.files,n),O2(e==="create"?t2.created:t2.deleted,n)})],Fr=[new l(/^from\s(.+)$/i,(t2,[e])=>{
t2.remote=e}),new l(/^fatal:\s(.+)$/,(t2,[e])=>{t2.message=e}),new l(/([a-z0-9]+)\.\.([a-z0-9]+)\s+(\S+)\s+->\s+(\S+)$/,(t2,[e,n,r2,s])=>{t2.branch.local=r2,t2.hash.local=e,t2.branch.remote=s,t2.hash.
remote=n})],Gr=(t2,e)=>S2(new he2,Ur,[t2,e]),pe2=(t2,e)=>Object.assign(new he2,Gr(t2,e),me2(t2,e));function zr(t2,e){let n=S2(new Pr,Fr,[t2,e]);return n.message&&n}var qr=[new l(/^Auto-merging\s+(.+)$/,
(t2,[e])=>{t2.merges.push(e)}),new l(/^CONFLICT\s+\((.+)\): Merge conflict in (.+)$/,(t2,[e,n])=>{t2.conflicts.push(new nt(e,n))}),new l(/^CONFLICT\s+\((.+\/delete)\): (.+) deleted in (.+) and/,(t2,[e,
n,r2])=>{t2.conflicts.push(new nt(e,n,{deleteRef:r2}))}),new l(/^CONFLICT\s+\((.+)\):/,(t2,[e])=>{t2.conflicts.push(new nt(e,null))}),new l(/^Automatic merge failed;\s+(.+)$/,(t2,[e])=>{t2.result=e})],
de2=(t2,e)=>Object.assign(Wr(t2),pe2(t2,e)),Wr=t2=>S2(new Nr,qr,t2);function Nt(t2){return t2.length?{commands:["merge",...t2],format:"utf-8",parser(e,n){let r2=de2(e,n);if(r2.failed)throw new F2(r2);
return r2}}:b2("Git.merge requires at least one option")}function Kr(t2,e,n){let r2=n.includes("deleted"),s=n.includes("tag")||/^refs\/tags/.test(t2),o2=!n.includes("new");return{deleted:r2,tag:s,branch:!s,
new:!o2,alreadyUpdated:o2,local:t2,remote:e}}var Hr=[new l(/^Pushing to (.+)$/,(t2,[e])=>{t2.repo=e}),new l(/^updating local tracking ref '(.+)'/,(t2,[e])=>{t2.ref={...t2.ref||{},local:e}}),new l(/^[=*-]\s+([^:]+):(\S+)\s+\[(.+)]$/,
(t2,[e,n,r2])=>{t2.pushed.push(Kr(e,n,r2))}),new l(/^Branch '([^']+)' set up to track remote branch '([^']+)' from '([^']+)'/,(t2,[e,n,r2])=>{t2.branch={...t2.branch||{},local:e,remote:n,remoteName:r2}}),
new l(/^([^:]+):(\S+)\s+([a-z0-9]+)\.\.([a-z0-9]+)$/,(t2,[e,n,r2,s])=>{t2.update={head:{local:e,remote:n},hash:{from:r2,to:s}}})],Vr=(t2,e)=>{let n=Yr(t2,e),r2=me2(t2,e);return{...n,...r2}},Yr=(t2,e)=>S2(
{pushed:[]},Hr,[t2,e]);function Qr(t2={},e){return O2(e,"--tags"),ge2(t2,e)}function ge2(t2={},e){let n=["push",...e];return t2.branch&&n.splice(1,0,t2.branch),t2.remote&&n.splice(1,0,t2.remote),ht(n,
"-v"),O2(n,"--verbose"),O2(n,"--porcelain"),{commands:n,format:"utf-8",parser:Vr}}function Xr(){return{showBuffer(){let t2=["show",...m2(arguments,1)];return t2.includes("--binary")||t2.splice(1,0,"--\
binary"),this._runTask(Ht(t2),u2(arguments))},show(){let t2=["show",...m2(arguments,1)];return this._runTask(g(t2),u2(arguments))}}}var Jr=/^(.+)\0(.+)$/,Zr=class{constructor(e,n,r2){if(this.path=e,this.
index=n,this.working_dir=r2,n==="R"||r2==="R"){let s=Jr.exec(e)||[null,e,e];this.from=s[2]||"",this.path=s[1]||""}}},ts=class{constructor(){this.not_added=[],this.conflicted=[],this.created=[],this.deleted=
[],this.ignored=void 0,this.modified=[],this.renamed=[],this.files=[],this.staged=[],this.ahead=0,this.behind=0,this.current=null,this.tracking=null,this.detached=!1,this.isClean=()=>!this.files.length}};
function Pt(t2){let[e,n]=t2.split(G2);return{from:n||e,to:e}}function E2(t2,e,n){return[`${t2}${e}`,n]}function st(t2,...e){return e.map(n=>E2(t2,n,(r2,s)=>r2.conflicted.push(s)))}var es=new Map([E2("\
 ","A",(t2,e)=>t2.created.push(e)),E2(" ","D",(t2,e)=>t2.deleted.push(e)),E2(" ","M",(t2,e)=>t2.modified.push(e)),E2("A"," ",(t2,e)=>{t2.created.push(e),t2.staged.push(e)}),E2("A","M",(t2,e)=>{t2.created.
push(e),t2.staged.push(e),t2.modified.push(e)}),E2("D"," ",(t2,e)=>{t2.deleted.push(e),t2.staged.push(e)}),E2("M"," ",(t2,e)=>{t2.modified.push(e),t2.staged.push(e)}),E2("M","M",(t2,e)=>{t2.modified.push(
e),t2.staged.push(e)}),E2("R"," ",(t2,e)=>{t2.renamed.push(Pt(e))}),E2("R","M",(t2,e)=>{let n=Pt(e);t2.renamed.push(n),t2.modified.push(n.to)}),E2("!","!",(t2,e)=>{(t2.ignored=t2.ignored||[]).push(e)}),
E2("?","?",(t2,e)=>t2.not_added.push(e)),...st("A","A","U"),...st("D","D","U"),...st("U","A","D","U"),["##",(t2,e)=>{let n=/ahead (\d+)/,r2=/behind (\d+)/,s=/^(.+?(?=(?:\.{3}|\s|$)))/,o2=/\.{3}(\S*)/,
i=/\son\s(\S+?)(?=\.{3}|$)/,a=n.exec(e);t2.ahead=a&&+a[1]||0,a=r2.exec(e),t2.behind=a&&+a[1]||0,a=s.exec(e),t2.current=w(a?.[1],p,null),a=o2.exec(e),t2.tracking=w(a?.[1],p,null),a=i.exec(e),a&&(t2.current=
w(a?.[1],p,t2.current)),t2.detached=/\(no branch\)/.test(e)}]]),ns=function(t2){let e=t2.split(G2),n=new ts;for(let r2=0,s=e.length;r2<s;){let o2=e[r2++].trim();o2&&(o2.charAt(0)==="R"&&(o2+=G2+(e[r2++]||
"")),rs(n,o2))}return n};function rs(t2,e){let n=e.trim();switch(" "){case n.charAt(2):return r2(n.charAt(0),n.charAt(1),n.slice(3));case n.charAt(1):return r2(" ",n.charAt(0),n.slice(2));default:return}
function r2(s,o2,i){let a=`${s}${o2}`,c3=es.get(a);c3&&c3(t2,i),a!=="##"&&a!=="!!"&&t2.files.push(new Zr(i,s,o2))}}var ss=["--null","-z"];function os(t2){return{format:"utf-8",commands:["status","--po\
rcelain","-b","-u","--null",...t2.filter(n=>!ss.includes(n))],parser(n){return ns(n)}}}var ye2="installed=false";function H(t2=0,e=0,n=0,r2="",s=!0){return Object.defineProperty({major:t2,minor:e,patch:n,
agent:r2,installed:s},"toString",{value(){return`${this.major}.${this.minor}.${this.patch}`},configurable:!1,enumerable:!1})}function is(){return H(0,0,0,"",!1)}function as(){return{version(){return this.
_runTask({commands:["--version"],format:"utf-8",parser:cs,onError(t2,e,n,r2){if(t2.exitCode===X2.NOT_FOUND)return n(Buffer.from(ye2));r2(e)}})}}}var us=[new l(/version (\d+)\.(\d+)\.(\d+)(?:\s*\((.+)\))?/,
(t2,[e,n,r2,s=""])=>{Object.assign(t2,H(y(e),y(n),y(r2),s))}),new l(/version (\d+)\.(\d+)\.(\D+)(.+)?$/,(t2,[e,n,r2,s=""])=>{Object.assign(t2,H(y(e),y(n),r2,s))})];function cs(t2){return t2===ye2?is():
S2(H(0,0,0,t2),us,t2)}var we2=class{constructor(e){this._executor=e,this._trimmed=!1}_runTask(e,n){let r2=this._executor.chain(),s=r2.push(e);return n&&Xn(e,s,n),Object.create(this,{then:{value:s.then.
bind(s)},catch:{value:s.catch.bind(s)},_executor:{value:r2}})}add(e){return this._runTask(g(["add",..._(e)]),u2(arguments))}cmd(e,...n){return this._runTask(er(e,n,this._trimmed))}cwd(e){let n=u2(arguments);
return typeof e=="string"?this._runTask(Ct(e,this._executor),n):typeof e?.path=="string"?this._runTask(Ct(e.path,e.root&&this._executor||void 0),n):this._runTask(b2("Git.cwd: workingDirectory must be \
supplied as a string"),n)}hashObject(e,n){return this._runTask(lr(e,n===!0),u2(arguments))}init(e){return this._runTask(gr(e===!0,this._executor.cwd,m2(arguments)),u2(arguments))}merge(){return this._runTask(
Nt(m2(arguments)),u2(arguments))}mergeFromTo(e,n){return p(e)&&p(n)?this._runTask(Nt([e,n,...m2(arguments)]),u2(arguments,!1)):this._runTask(b2("Git.mergeFromTo requires that the 'remote' and 'branch'\
 arguments are supplied as strings"))}outputHandler(e){return this._executor.outputHandler=e,this}push(){let e=ge2({remote:w(arguments[0],p),branch:w(arguments[1],p)},m2(arguments));return this._runTask(
e,u2(arguments))}stash(){return this._runTask(g(["stash",...m2(arguments)]),u2(arguments))}status(){return this._runTask(os(m2(arguments)),u2(arguments))}};Object.assign(we2.prototype,Jn(),tr(),or(),Mn(),
ur(),cr(),fr(),Gn(),wr(),$r(),Xr(),as());var fs=(()=>{let t2=0;return()=>{t2++;let{promise:e,done:n}=(0,import_promise_deferred.createDeferred)();return{promise:e,done:n,id:t2}}})(),ls=class{constructor(e=2){
this.concurrency=e,this.logger=$2("","scheduler"),this.pending=[],this.running=[],this.logger("Constructed, concurrency=%s",e)}schedule(){if(!this.pending.length||this.running.length>=this.concurrency){
this.logger("Schedule attempt ignored, pending=%s running=%s concurrency=%s",this.pending.length,this.running.length,this.concurrency);return}let e=O2(this.running,this.pending.shift());this.logger("A\
ttempting id=%s",e.id),e.done(()=>{this.logger("Completing id=",e.id),ht(this.running,e),this.schedule()})}next(){let{promise:e,id:n}=O2(this.pending,fs());return this.logger("Scheduling id=%s",n),this.
schedule(),e}};function hs(t2,e){return g(["apply",...e,...t2])}var be2=(t2=>(t2.CURRENT="*",t2.LINKED="+",t2))(be2||{}),ms=class{constructor(){this.all=[],this.branches={},this.current="",this.detached=
!1}push(e,n,r2,s,o2){e==="*"&&(this.detached=n,this.current=r2),this.all.push(r2),this.branches[r2]={current:e==="*",linkedWorkTree:e==="+",name:r2,commit:s,label:o2}}},ps=[new l(/^([*+]\s)?\((?:HEAD )?detached (?:from|at) (\S+)\)\s+([a-z0-9]+)\s(.*)$/,
(t2,[e,n,r2,s])=>{t2.push(Mt(e),!0,n,r2,s)}),new l(/^([*+]\s)?(\S+)\s+([a-z0-9]+)\s?(.*)$/s,(t2,[e,n,r2,s])=>{t2.push(Mt(e),!1,n,r2,s)})],ds=new l(/^(\S+)$/s,(t2,[e])=>{t2.push(be2.CURRENT,!1,e,"","")});
function Mt(t2){return t2?t2.charAt(0):""}function Te2(t2,e=!1){return S2(new ms,e?[ds]:ps,t2)}var gs=class{constructor(){this.all=[],this.branches={},this.errors=[]}get success(){return!this.errors.length}};
function ys(t2,e){return{branch:t2,hash:e,success:!0}}function ws(t2){return{branch:t2,hash:null,success:!1}}var bs=/(\S+)\s+\(\S+\s([^)]+)\)/,ke2=/^error[^']+'([^']+)'/m,Ts=[new l(bs,(t2,[e,n])=>{let r2=ys(
e,n);t2.all.push(r2),t2.branches[e]=r2}),new l(ke2,(t2,[e])=>{let n=ws(e);t2.errors.push(n),t2.all.push(n),t2.branches[e]=n})],bt=(t2,e)=>S2(new gs,Ts,[t2,e]);function _e2(t2,e){return e===X2.ERROR&&ke2.
test(t2)}function ks(t2){let e=["-d","-D","--delete"];return t2.some(n=>e.includes(n))}function _s(t2){let e=ks(t2),n=t2.includes("--show-current"),r2=["branch",...t2];return r2.length===1&&r2.push("-\
a"),r2.includes("-v")||r2.splice(1,0,"-v"),{format:"utf-8",commands:r2,parser(s,o2){return e?bt(s,o2).all[0]:Te2(s,n)}}}function vs(){return{format:"utf-8",commands:["branch","-v"],parser(t2){return Te2(
t2)}}}function Es(t2,e=!1){return{format:"utf-8",commands:["branch","-v",e?"-D":"-d",...t2],parser(n,r2){return bt(n,r2)},onError({exitCode:n,stdOut:r2},s,o2,i){if(!_e2(String(s),n))return i(s);o2(r2)}}}
function Ss(t2,e=!1){let n={format:"utf-8",commands:["branch","-v",e?"-D":"-d",t2],parser(r2,s){return bt(r2,s).branches[t2]},onError({exitCode:r2,stdErr:s,stdOut:o2},i,a,c3){if(!_e2(String(i),r2))return c3(
i);throw new F2(n.parser(q2(o2),q2(s)),String(i))}};return n}function Rs(t2){return{commands:["check-ignore",...t2],format:"utf-8",parser:Os}}function Os(t2){return t2.split(/\n/g).map(Cs).filter(Boolean)}
function Cs(t2){let e=t2.trim().replace(/^["']|["']$/g,"");return e&&Fe(e)}var As=[new l(/From (.+)$/,(t2,[e])=>{t2.remote=e}),new l(/\* \[new branch]\s+(\S+)\s*-> (.+)$/,(t2,[e,n])=>{t2.branches.push(
{name:e,tracking:n})}),new l(/\* \[new tag]\s+(\S+)\s*-> (.+)$/,(t2,[e,n])=>{t2.tags.push({name:e,tracking:n})}),new l(/- \[deleted]\s+\S+\s*-> (.+)$/,(t2,[e])=>{t2.deleted.push({tracking:e})}),new l(
/\s*([^.]+)\.\.(\S+)\s+(\S+)\s*-> (.+)$/,(t2,[e,n,r2,s])=>{t2.updated.push({name:r2,tracking:s,to:n,from:e})})];function xs(t2,e){return S2({raw:t2,remote:null,branches:[],tags:[],updated:[],deleted:[]},
As,[t2,e])}function $s(t2){return/^--upload-pack(=|$)/.test(t2)}function Ns(t2,e,n){let r2=["fetch",...n];return t2&&e&&r2.push(t2,e),r2.find($s)?b2("git.fetch: potential exploit argument blocked."):{
commands:r2,format:"utf-8",parser:xs}}var Ps=[new l(/^Renaming (.+) to (.+)$/,(t2,[e,n])=>{t2.moves.push({from:e,to:n})})];function Ms(t2){return S2({moves:[]},Ps,t2)}function Ds(t2,e){return{commands:[
"mv","-v",..._(t2),e],format:"utf-8",parser:Ms}}function Ls(t2,e,n){let r2=["pull",...n];return t2&&e&&r2.splice(1,0,t2,e),{commands:r2,format:"utf-8",parser(s,o2){return pe2(s,o2)},onError(s,o2,i,a){
let c3=q2(s.stdOut),h=q2(s.stdErr),d=zr(c3,h);if(d)return a(new F2(d));let T2=de2(c3,h);if(T2.failed)return a(new F2(T2));a(o2)}}}function js(t2){let e={};return ve2(t2,([n])=>e[n]={name:n}),Object.values(
e)}function Bs(t2){let e={};return ve2(t2,([n,r2,s])=>{Object.hasOwn(e,n)||(e[n]={name:n,refs:{fetch:"",push:""}}),s&&r2&&(e[n].refs[s.replace(/[^a-z]/g,"")]=r2)}),Object.values(e)}function ve2(t2,e){
lt(t2,n=>e(n.split(/\s+/)))}function Is(t2,e,n){return g(["remote","add",...n,t2,e])}function Us(t2){let e=["remote"];return t2&&e.push("-v"),{commands:e,format:"utf-8",parser:t2?Bs:js}}function Fs(t2){
let e=[...t2];return e[0]!=="ls-remote"&&e.unshift("ls-remote"),g(e)}function Gs(t2){let e=[...t2];return e[0]!=="remote"&&e.unshift("remote"),g(e)}function zs(t2){return g(["remote","remove",t2])}function qs(t2={},e){
let n=le2(t2),r2=["stash","list",...n.commands,...e],s=ce2(n.splitter,n.fields,yt(r2));return wt(r2)||{commands:r2,format:"utf-8",parser:s}}function Ws(t2,e){return J2(["add",t2,e])}function Ks(t2){return J2(
["init",...t2])}function J2(t2){let e=[...t2];return e[0]!=="submodule"&&e.unshift("submodule"),g(e)}function Hs(t2){return J2(["update",...t2])}var Vs=class{constructor(e,n){this.all=e,this.latest=n}},
Ys=function(t2,e=!1){let n=t2.split(`
`).map(Xs).filter(Boolean);e||n.sort(function(s,o2){let i=s.split("."),a=o2.split(".");if(i.length===1||a.length===1)return Qs(I2(i[0]),I2(a[0]));for(let c3=0,h=Math.max(i.length,a.length);c3<h;c3++){
let d=Ee2(I2(i[c3]),I2(a[c3]));if(d)return d}return 0});let r2=e?n[0]:[...n].reverse().find(s=>s.indexOf(".")>=0);return new Vs(n,r2)};function Qs(t2,e){let n=Number.isNaN(t2),r2=Number.isNaN(e);return n!==
r2?n?1:-1:n?Ee2(t2,e):0}function Ee2(t2,e){return t2===e?0:t2>e?1:-1}function Xs(t2){return t2.trim()}function I2(t2){return typeof t2=="string"&&parseInt(t2.replace(/^\D+/g,""),10)||0}function Js(t2=[]){
let e=t2.some(n=>/^--sort=/.test(n));return{format:"utf-8",commands:["tag","-l",...t2],parser(n){return Ys(n,e)}}}function Zs(t2){return{format:"utf-8",commands:["tag",t2],parser(){return{name:t2}}}}function to(t2,e){
return{format:"utf-8",commands:["tag","-a","-m",e,t2],parser(){return{name:t2}}}}function f2(t2,e){this._plugins=e,this._executor=new Qn(t2.baseDir,new ls(t2.maxConcurrentProcesses),e),this._trimmed=t2.
trimmed}(f2.prototype=Object.create(we2.prototype)).constructor=f2;f2.prototype.customBinary=function(t2){return this._plugins.reconfigure("binary",t2),this};f2.prototype.env=function(t2,e){return arguments.
length===1&&typeof t2=="object"?this._executor.env=t2:(this._executor.env=this._executor.env||{})[t2]=e,this};f2.prototype.stashList=function(t2){return this._runTask(qs(dt(arguments)||{},Q2(t2)&&t2||
[]),u2(arguments))};f2.prototype.mv=function(t2,e){return this._runTask(Ds(t2,e),u2(arguments))};f2.prototype.checkoutLatestTag=function(t2){var e=this;return this.pull(function(){e.tags(function(n,r2){
e.checkout(r2.latest,t2)})})};f2.prototype.pull=function(t2,e,n,r2){return this._runTask(Ls(w(t2,p),w(e,p),m2(arguments)),u2(arguments))};f2.prototype.fetch=function(t2,e){return this._runTask(Ns(w(t2,
p),w(e,p),m2(arguments)),u2(arguments))};f2.prototype.tags=function(t2,e){return this._runTask(Js(m2(arguments)),u2(arguments))};f2.prototype.rebase=function(){return this._runTask(g(["rebase",...m2(arguments)]),
u2(arguments))};f2.prototype.reset=function(t2){return this._runTask(qn(Wn(t2),m2(arguments)),u2(arguments))};f2.prototype.revert=function(t2){let e=u2(arguments);return typeof t2!="string"?this._runTask(
b2("Commit must be a string"),e):this._runTask(g(["revert",...m2(arguments,0,!0),t2]),e)};f2.prototype.addTag=function(t2){let e=typeof t2=="string"?Zs(t2):b2("Git.addTag requires a tag name");return this.
_runTask(e,u2(arguments))};f2.prototype.addAnnotatedTag=function(t2,e){return this._runTask(to(t2,e),u2(arguments))};f2.prototype.deleteLocalBranch=function(t2,e,n){return this._runTask(Ss(t2,typeof e==
"boolean"?e:!1),u2(arguments))};f2.prototype.deleteLocalBranches=function(t2,e,n){return this._runTask(Es(t2,typeof e=="boolean"?e:!1),u2(arguments))};f2.prototype.branch=function(t2,e){return this._runTask(
_s(m2(arguments)),u2(arguments))};f2.prototype.branchLocal=function(t2){return this._runTask(vs(),u2(arguments))};f2.prototype.raw=function(t2){let e=!Array.isArray(t2),n=[].slice.call(e?arguments:t2,
0);for(let s=0;s<n.length&&e;s++)if(!ut(n[s])){n.splice(s,n.length-s);break}n.push(...m2(arguments,0,!0));var r2=u2(arguments);return n.length?this._runTask(g(n,this._trimmed),r2):this._runTask(b2("Ra\
w: must supply one or more command to execute"),r2)};f2.prototype.submoduleAdd=function(t2,e,n){return this._runTask(Ws(t2,e),u2(arguments))};f2.prototype.submoduleUpdate=function(t2,e){return this._runTask(
Hs(m2(arguments,!0)),u2(arguments))};f2.prototype.submoduleInit=function(t2,e){return this._runTask(Ks(m2(arguments,!0)),u2(arguments))};f2.prototype.subModule=function(t2,e){return this._runTask(J2(m2(
arguments)),u2(arguments))};f2.prototype.listRemote=function(){return this._runTask(Fs(m2(arguments)),u2(arguments))};f2.prototype.addRemote=function(t2,e,n){return this._runTask(Is(t2,e,m2(arguments)),
u2(arguments))};f2.prototype.removeRemote=function(t2,e){return this._runTask(zs(t2),u2(arguments))};f2.prototype.getRemotes=function(t2,e){return this._runTask(Us(t2===!0),u2(arguments))};f2.prototype.
remote=function(t2,e){return this._runTask(Gs(m2(arguments)),u2(arguments))};f2.prototype.tag=function(t2,e){let n=m2(arguments);return n[0]!=="tag"&&n.unshift("tag"),this._runTask(g(n),u2(arguments))};
f2.prototype.updateServerInfo=function(t2){return this._runTask(g(["update-server-info"]),u2(arguments))};f2.prototype.pushTags=function(t2,e){let n=Qr({remote:w(t2,p)},m2(arguments));return this._runTask(
n,u2(arguments))};f2.prototype.rm=function(t2){return this._runTask(g(["rm","-f",..._(t2)]),u2(arguments))};f2.prototype.rmKeepLocal=function(t2){return this._runTask(g(["rm","--cached",..._(t2)]),u2(
arguments))};f2.prototype.catFile=function(t2,e){return this._catFile("utf-8",arguments)};f2.prototype.binaryCatFile=function(){return this._catFile("buffer",arguments)};f2.prototype._catFile=function(t2,e){
var n=u2(e),r2=["cat-file"],s=e[0];if(typeof s=="string")return this._runTask(b2("Git.catFile: options must be supplied as an array of strings"),n);Array.isArray(s)&&r2.push.apply(r2,s);let o2=t2==="b\
uffer"?Ht(r2):g(r2);return this._runTask(o2,n)};f2.prototype.diff=function(t2,e){let n=p(t2)?b2("git.diff: supplying options as a single string is no longer supported, switch to an array of strings"):
g(["diff",...m2(arguments)]);return this._runTask(n,u2(arguments))};f2.prototype.diffSummary=function(){return this._runTask(Or(m2(arguments,1)),u2(arguments))};f2.prototype.applyPatch=function(t2){let e=W2(
t2)?hs(_(t2),m2([].slice.call(arguments,1))):b2("git.applyPatch requires one or more string patches as the first argument");return this._runTask(e,u2(arguments))};f2.prototype.revparse=function(){let t2=[
"rev-parse",...m2(arguments,!0)];return this._runTask(g(t2,!0),u2(arguments))};f2.prototype.clean=function(t2,e,n){let r2=_n(t2),s=r2&&t2.join("")||w(t2,p)||"",o2=m2([].slice.call(arguments,r2?1:0));return this.
_runTask(Tn(s,o2),u2(arguments))};f2.prototype.exec=function(t2){let e={commands:[],format:"utf-8",parser(){typeof t2=="function"&&t2()}};return this._runTask(e)};f2.prototype.checkIgnore=function(t2,e){
return this._runTask(Rs(_(w(t2,W2,[]))),u2(arguments))};f2.prototype.checkIsRepo=function(t2,e){return this._runTask(on(w(t2,p)),u2(arguments))};function eo(t2){return t2?[{type:"spawn.before",action(r2,s){
t2.aborted&&s.kill(new x(void 0,"abort","Abort already signaled"))}},{type:"spawn.after",action(r2,s){function o2(){s.kill(new x(void 0,"abort","Abort signal received"))}t2.addEventListener("abort",o2),
s.spawned.on("close",()=>t2.removeEventListener("abort",o2))}}]:void 0}var no=$2("","plugin:allowEnvironment");function ro(t2,e=!1){let n=new Set(t2.map(r2=>r2.toLowerCase().trim()));return{type:"spaw\
n.options",action(r2,s){let o2={...r2.env??process.env},i=new Set(Object.keys(s.env).map(a=>a.toLowerCase().trim()));for(let a of Object.keys(o2)){let c3=a.toLowerCase().trim();if(!(!Pe(c3)||n.has(c3))){
if(i.has(c3))throw new x(void 0,"allowEnvironment",`Use of "${a}" is blocked by the environment guard - add it to the allowEnvironment option to permit it`);no("removing ambient guarded environment va\
riable %s",a),delete o2[a]}}return{...r2,env:{...o2,GIT_TEST_DISALLOW_ABBREVIATED_OPTIONS:String(!e)}}}}}var so=$2("","plugin:unsafe"),Se2=new Set(["git_config_parameters"]),Dt=new Set;function oo({unsafe:t2={},
allowConfig:e=[],allowEnvironment:n=[],strict:r2}){let s=Ee(Lt(e)),o2=new Set(Lt(n,h=>h.toLowerCase())),i=t2.recommended===!0||r2;function a(h){return h.level!=="recommended"||i}function c3(h){return t2[h.
category]===!0?!0:h.configKey!==void 0?s(h.configKey):h.envKey!==void 0?!Se2.has(h.envKey)&&o2.has(h.envKey):!1}return{type:"spawn.args",action(h,{env:d}){let T2=Ie(...h),k2=Ve(d??{},process.env),R=new Set;
for(let v of[...T2.vulnerabilities,...k2.vulnerabilities]){if(!c3(v)){if(!a(v))continue;throw new x(void 0,"unsafe",io(v))}v.configKey!==void 0&&R.add(v.configKey)}for(let{key:v}of[...T2.config.write,
...k2.config.write])if(!(R.has(v)||Be(v)||s(v))){if(r2)throw new x(void 0,"allowConfig",`Configuring "${v}" is not permitted without adding it to the allowConfig option`);ao(v)}return h}}}function Lt(t2,e=n=>n){
return _(t2??[]).flatMap(n=>e(String(n??"").trim())||[])}function io({message:t2,configKey:e,envKey:n}){return e!==void 0?`${t2} or adding "${e}" to the allowConfig option`:n!==void 0&&!Se2.has(n)?`${t2}\
 or adding "${n.toUpperCase()}" to the allowEnvironment option`:t2}function ao(t2){so("config key %s is not in the allowConfig list",t2),!Dt.has(t2)&&(Dt.add(t2),process.emitWarning(`simple-git: confi\
guration key "${t2}" is not in the list of known-safe keys. Add it to the allowConfig option to keep using it, it will be blocked by default in the next major version.`,{code:"SIMPLE_GIT_UNLISTED_CONF\
IG"}))}function uo(t2){let e=z2(t2,"-c");return{type:"spawn.args",action(n){return[...e,...n]}}}var jt=(0,import_promise_deferred.deferred)().promise;function co({onClose:t2=!0,onExit:e=50}={}){function n(){
let s=-1,o2={close:(0,import_promise_deferred.deferred)(),closeTimeout:(0,import_promise_deferred.deferred)(),exit:(0,import_promise_deferred.deferred)(),exitTimeout:(0,import_promise_deferred.deferred)()},
i=Promise.race([t2===!1?jt:o2.closeTimeout.promise,e===!1?jt:o2.exitTimeout.promise]);return r2(t2,o2.close,o2.closeTimeout),r2(e,o2.exit,o2.exitTimeout),{close(a){s=a,o2.close.done()},exit(a){s=a,o2.
exit.done()},get exitCode(){return s},result:i}}function r2(s,o2,i){s!==!1&&(s===!0?o2.promise:o2.promise.then(()=>Tt(s))).then(i.done)}return{type:"spawn.after",async action(s,{spawned:o2,close:i}){let a=n(),
c3=!0,h=()=>{c3=!1};o2.stdout?.on("data",h),o2.stderr?.on("data",h),o2.on("error",h),o2.on("close",d=>a.close(d)),o2.on("exit",d=>a.exit(d));try{await a.result,c3&&await Tt(50),i(a.exitCode)}catch(d){
i(a.exitCode,d)}}}}var Re2=$2("","plugin:binary"),fo="Invalid value supplied for custom binary, requires a single string or an array containing either one or two strings",lo="Invalid value supplied fo\
r custom binary, restricted characters must be removed or supply the unsafe.allowUnsafeCustomBinary option",ho=/^([a-z]:)?([a-z0-9/.\\_~-]+)$/i,mo=/^([a-z]:)?([a-z0-9._~-]+( [a-z0-9._~-]+)*)?([/\\][a-z0-9._~-]+( [a-z0-9._~-]+)*)+$/i;
function po(t2,e){return!t2||!(ho.test(t2)||e===0&&mo.test(t2))}function Bt(t2,e){if(t2.length<1||t2.length>2)throw new x(void 0,"binary",fo);if(t2.some(po))if(e)Re2("permitted unsafe binary %o",t2);else
throw new x(void 0,"binary",lo);let[r2,s]=t2;return{binary:r2,prefix:s}}function go(t2,e=["git"],n=!1){let r2=Bt(_(e),n);t2.on("binary",s=>{r2=Bt(_(s),n),Re2.info("reconfiguring %o",r2)}),t2.append("s\
pawn.binary",()=>r2.binary),t2.append("spawn.args",s=>r2.prefix?[r2.prefix,...s]:s)}var Oe2={DISALLOWED_ABBREVIATED:{text:"disallowed abbreviated or ambiguous option",solution:"Unambiguous abbreviated\
 options blocked with unsafe.allowAbbreviatedOptions setting: {message}"},UNKNOWN:{text:"~ unknown ~",solution:void 0}};function yo(t2){if(!t2)return"UNKNOWN";for(let[e,{text:n}]of Object.entries(Oe2))
if(t2.startsWith(`fatal: ${n}`))return e;return"UNKNOWN"}var wo=class extends A2{constructor(e=""){let n=yo(e);super(void 0,Oe2[n].solution?.replace("{message}",e)??e),this.reason=n}};function bo(t2){
return!!(t2.exitCode&&t2.stdErr.length)}function To(t2){return Buffer.concat([...t2.stdOut,...t2.stdErr])}function ko(t2=!1,e=bo,n=To){return(r2,s)=>!t2&&r2||!e(s)?r2:n(s)}function _o(t2,e){return t2===
128&&e.startsWith("fatal:")?new wo(e):new A2(void 0,e)}function It(t2){return{type:"task.error",action(e,n){let r2=t2(e.error,{stdErr:n.stdErr,stdOut:n.stdOut,exitCode:n.exitCode});return Buffer.isBuffer(
r2)?{error:_o(n.exitCode,r2.toString("utf-8"))}:{error:r2}}}}var ot=$2("","plugin:input");function vo(t2){return{type:"spawn.after",action(e,{commands:n,input:r2,spawned:{stdin:s}}){if(!s)return;let o2=t2?.(
[...n])??r2;if(!o2)return ot("generated zero length content, not writing to stdin");ot("writing %s bytes to stdin",Qe(o2)),s.on("error",i=>{i.code!=="EPIPE"&&ot("[ERROR] stdin error %o",i)}),s.end(o2)}}}
var Eo=class{constructor(){this.plugins=new Set,this.events=new Ge2}on(e,n){this.events.on(e,n)}reconfigure(e,n){this.events.emit(e,n)}append(e,n){let r2=O2(this.plugins,{type:e,action:n});return()=>this.
plugins.delete(r2)}add(e){let n=[];return _(e).forEach(r2=>{r2&&this.plugins.add(O2(n,r2))}),()=>{n.forEach(r2=>{this.plugins.delete(r2)})}}exec(e,n,r2){let s=n,o2=Object.freeze(Object.create(r2));for(let i of this.
plugins)i.type===e&&(s=i.action(s,o2));return s}};function So(t2){let e="--progress",n=["checkout","clone","fetch","pull","push"];return[{type:"spawn.args",action(o2,i){return n.includes(i.method)?Ye(
o2,e):o2}},{type:"spawn.after",action(o2,i){i.commands.includes(e)&&i.spawned.stderr?.on("data",a=>{let c3=/^([\s\S]+?):\s*(\d+)% \((\d+)\/(\d+)\)/.exec(a.toString("utf8"));c3&&t2({method:i.method,stage:Ro(
c3[1]),progress:y(c3[2]),processed:y(c3[3]),total:y(c3[4])})})}}]}function Ro(t2){return String(t2.toLowerCase().split(" ",1))||"unknown"}function Oo(t2){let e=Xe(t2,["uid","gid"]);return{type:"spawn.\
options",action(n){return{...e,...n}}}}function Co(){return{type:"spawn.args",action(t2){let e=[],n;function r2(s){(n=n||[]).push(...s)}for(let s=0;s<t2.length;s++){let o2=t2[s];if(r(o2)){r2(o(o2));continue}
if(o2==="--"){r2(t2.slice(s+1).flatMap(i=>r(i)&&o(i)||i));break}e.push(o2)}if(n&&Ao(t2)&&Ke(...t2))throw new x(void 0,"unsafe",`pathspec values starting with "-" can't be used with "git ${e.find(s=>!s.
startsWith("-"))}", it passes the arguments after "--" to "git fetch" where they would be read as options`);return n?[...e,"--",...n.map(String)]:e}}}function Ao(t2){return t2.some(e=>r(e)&&o(e).some(
n=>n.startsWith("-")))}function xo({block:t2,stdErr:e=!0,stdOut:n=!0}){if(t2>0)return{type:"spawn.after",action(r2,s){let o2;function i(){o2&&clearTimeout(o2),o2=setTimeout(c3,t2)}function a(){s.spawned.
stdout?.off("data",i),s.spawned.stderr?.off("data",i),s.spawned.off("exit",a),s.spawned.off("close",a),o2&&clearTimeout(o2)}function c3(){a(),s.kill(new x(void 0,"timeout","block timeout reached"))}n&&
s.spawned.stdout?.on("data",i),e&&s.spawned.stderr?.on("data",i),s.spawned.on("exit",a),s.spawned.on("close",a),i()}}}var Io=(t2,e)=>{let n=new Eo,r2=nn(t2&&(typeof t2=="string"?{baseDir:t2}:t2)||{},e);
if(!Ft(r2.baseDir))throw new ze2(r2,"Cannot use simple-git on a directory that does not exist");return Array.isArray(r2.config)&&n.add(uo(r2.config)),n.add(oo({unsafe:r2.unsafe,allowConfig:r2.allowConfig,
allowEnvironment:r2.allowEnvironment,strict:r2.strict===!0})),n.add(co(r2.completion)),r2.abort&&n.add(eo(r2.abort)),r2.progress&&n.add(So(r2.progress)),r2.timeout&&n.add(xo(r2.timeout)),r2.spawnOptions&&
n.add(Oo(r2.spawnOptions)),n.add(Co()),n.add(vo(r2.input)),n.add(It(ko(!0))),r2.errors&&n.add(It(r2.errors)),go(n,r2.binary,r2.unsafe?.allowUnsafeCustomBinary),n.add(ro(r2.allowEnvironment??[],r2.unsafe?.
allowAbbreviatedOptions)),new f2(r2,n)};var GUARDED_VARIABLE=/^(GIT_.*|EDITOR|PAGER|PREFIX|SSH_ASKPASS|VISUAL)$/i,KEPT_VARIABLE=/^GIT_(CONFIG_(GLOBAL|SYSTEM|NOSYSTEM|COUNT|KEY_\d+|VALUE_\d+)|CEILING_DIRECTORIES|DISCOVERY_ACROSS_FILESYSTEM|(AUTHOR|COMMITTER)_\w+|SSH(_COMMAND)?|ASKPASS|SSL_\w+)$/;
async function runGit(folder,args,context,{input,mayFindNothing}={}){let env=gitEnvironment(context.env),result,problem="";try{await Io({baseDir:folder,abort:context.signal,unsafe:{allowUnsafeSshCommand:!0,
allowUnsafeAskPass:!0},allowEnvironment:Object.keys(env),allowConfig:Object.entries(env).flatMap(([name,key])=>name.startsWith("GIT_CONFIG_KEY_")&&key||[]),completion:{onClose:!0,onExit:!1},input:()=>input,
errors:(_error,finished)=>{result=finished}}).env(env).raw(args)}catch(error){problem=messageOf(error)}if(context.signal?.throwIfAborted(),result?.exitCode===0||result?.exitCode===1&&mayFindNothing)return Buffer.
concat(result.stdOut);throw result&&(problem=Buffer.concat(result.stdErr).toString()||`it ended with status ${result.exitCode}`),gitError(folder,args,problem)}function gitEnvironment(env){let kept=Object.
entries(env).filter(([name,value])=>value!==void 0&&(KEPT_VARIABLE.test(name)||!GUARDED_VARIABLE.test(name)));return{...Object.fromEntries(kept),LC_ALL:"C",GIT_TERMINAL_PROMPT:"0"}}function gitError(folder,args,output){
let command=args.find(arg=>!arg.startsWith("-")),problem=output.replace(/(:\/\/)[^/\s]+@/g,"$1***@");if(problem.includes("spawn git ENOENT")){let message2=`git is needed to read the repository of ${folder}\
, and is not on the PATH.`;return new DeltashipError("PROGRAM_MISSING",message2,"Install git.")}let foreign=/dubious ownership in repository at '(.*)'/.exec(problem)?.[1];if(foreign){let message2=`git\
 refuses to read ${foreign}, which belongs to another user.`,hint=`Run as its owner or, if you trust it, run: git config --global --add safe.directory "${foreign}"`;return new DeltashipError("GIT_FAIL\
ED",message2,hint)}let message=`git ${command} failed in ${folder}: ${problem.trim().replace(/\s*\n\s*/g,"; ")}`;return new DeltashipError("GIT_FAILED",message,'Check that "git status" works there, or\
 clone it again.')}var DEEPEN_HINT='Set "fetch-depth: 0" on actions/checkout, or run "git fetch --unshallow --tags".';async function openRepository(folder,context){let start=await realpath(folder),questions=["--show-top\
level","--git-dir","--git-common-dir","--is-shallow-repository"],answers;try{let args=["rev-parse",...questions,"--verify","--quiet","HEAD"];answers=await runGit(start,args,context,{mayFindNothing:!0})}catch(error){
if(hasCode(error,"GIT_FAILED")&&error.message.includes("not a git repository (or any")||hasCode(error,"PROGRAM_MISSING")&&!foldersUp(start).some(isCheckout))return;throw error}let[top="",gitFolder="",
commonFolder="",shallow,head]=linesOf(answers),root=resolve(top),common=resolve(start,commonFolder);return{root,name:resolve(start,gitFolder)===common?basename(root):mainCheckoutName(common),head,shallow:shallow===
"true",git:(args,options)=>runGit(options?.folder??root,args,context,options)}}async function requireRepository(folder,context){let repository=await openRepository(folder,context);if(repository?.head)
return{...repository,head:repository.head};throw new DeltashipError("GIT_FAILED",`${resolve(folder)} is not in a git repository that has a commit.`,"Run it in a clone.")}function mainCheckoutName(common){
return basename(common).startsWith(".")?basename(dirname(common)):basename(common,".git")}function isCheckout(folder){return existsSync(join(folder,".git"))}function foldersUp(folder,top){return folder===
top||dirname(folder)===folder?[folder]:[folder,...foldersUp(dirname(folder),top)]}function linesOf(output){return output.toString().split(`
`).filter(Boolean)}async function readObjects(repository,names2){if(names2.length===0)return[];let input=names2.map(name=>`${new RegExp("\\p{Cc}","u").test(name)?"":name}
`).join(""),output=await repository.git(["cat-file","--batch"],{input}),offset=0;return names2.map(()=>{let end=output.indexOf(`
`,offset),[,id,type,size]=/^([0-9a-f]+) ([a-z]+) (\d+)$/.exec(output.toString("utf8",offset,end))??[];if(offset=end+1,!(!id||!type))return offset+=Number(size)+1,{id,type,bytes:output.subarray(end+1,offset-
1)}})}async function resolveCommit(repository,ref){let[commit]=await readObjects(repository,[`${ref}^{commit}`]);return commit?.id}import{createHash,randomBytes}from"node:crypto";import{mkdir,open,rename,rm}from"node:fs/promises";import{basename as basename2,dirname as dirname2,join as join2}from"node:path";async function writeChunks(path,chunks,signal){let hash=createHash("sha256"),file=await open(path,"w"),size=0;try{for await(let chunk of chunks){signal?.throwIfAborted();let written=file.writeFile(chunk);
hash.update(chunk),size+=chunk.length,await written}}finally{await file.close()}return{sha256:hash.digest("hex"),size}}function partialPath(path){return join2(dirname2(path),`.${basename2(path).slice(
0,100)}.${randomBytes(6).toString("hex")}.partial`)}async function writeAtomically(path,write){await mkdir(dirname2(path),{recursive:!0});let partial=partialPath(path);try{let result=await write(partial);
return await rename(partial,path),result}catch(error){throw await rm(partial,{force:!0}),error}}async function unlessMissing(operation){try{return await operation}catch(error){if(["ENOENT","ENOTDIR","\
FILE_NOT_FOUND"].includes(systemCode(error)??""))return;throw error}}var CONFIG_NAME="deltaship.yaml",MAX_BYTES=1e5,MAX_ALIASES=1e3;function optional2(schema,description){let described=optional(schema);return globalRegistry.add(described,{description}),described}var names=array(
string()),componentSchema=strictObject({repository:optional2(string(),"The folder of its clone, from this file. Default: ../NAME."),remote:optional2(string(),"The git remote of that clone. Default: or\
igin."),images:optional2(names,"The images that are built from it, with no tag."),services:optional2(names,"The Compose services that run them."),branch:optional2(string(),"The branch that releases fo\
llow while the series has no X.Y.x branch. Default: the remote's main branch."),"staging-branch":optional2(string(),"The branch that dated tags are made from. Default: staging.")}),buildSchema=strictObject(
{github:optional2(strictObject({repository:string(),workflow:string(),ref:optional(string()),"api-url":optional(string())}),"A GitHub workflow to dispatch."),gitlab:optional2(strictObject({url:string(),
project:string(),ref:optional(string())}),"A GitLab pipeline to start."),parameters:optional2(record(string(),string()),"Passed to every build.")}),configSchema=strictObject({format:optional2(literal(
"1"),"The version of this format."),components:optional2(record(string(),componentSchema),'The parts of the product, by name. The one whose repository is "." is the integration repository.'),"other-co\
mponents":optional2(string(),"The file that holds the versions of components that are not images. Default: other-components.yml."),lts:optional2(names,"The release series with long-term support."),build:optional2(
buildSchema,"How a release train starts a build."),ship:optional2(record(string(),union([string(),names])),"Defaults for ship and plan, by the names of the action's inputs.")});async function loadConfig({
config:config2,folder="."}){let path=config2?resolve2(config2):await findConfig(resolve2(folder));if(!path)return;let text=decodeText(await collect(readChunks(path),MAX_BYTES,path),path),refuse=problem=>new DeltashipError(
"CONFIG_INVALID",`${path} cannot be used: ${problem}.`,withBlankHint("See docs/release-tools.md for its form.",text)),value;try{let document=(0,import_yaml.parseDocument)(text,{schema:"failsafe",merge:!0,
logLevel:"error"});if(document.errors[0])throw document.errors[0];let reviver=(_key,item)=>item===null||item===""?{}:item;value=document.toJS({reviver,maxAliasCount:MAX_ALIASES})??{}}catch(error){if(/^(Excessive alias count|Maximum call stack)/.
test(messageOf(error))){let message=`${path} nests too deep, or its aliases stand for more than ${MAX_ALIASES} copies.`;throw new DeltashipError("LIMIT_EXCEEDED",message,"Make it simpler.")}throw refuse(
messageOf(error).split(`:
`)[0])}return{...validate(value,configSchema,refuse),path,folder:dirname3(path)}}async function findConfig(start){let folders=foldersUp(start);for(let folder of folders.slice(0,Math.max(folders.findIndex(
isCheckout),0)+1))if(await unlessMissing(stat(join3(folder,CONFIG_NAME))))return join3(folder,CONFIG_NAME)}export{writeChunks,partialPath,writeAtomically,unlessMissing,runGit,DEEPEN_HINT,openRepository,requireRepository,isCheckout,foldersUp,linesOf,readObjects,resolveCommit,require_dist,loadConfig};
