import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{pairsToObject,parseValue,shipCommand,targetFlags}from"./chunk-NX6CKWAZ.js";import{loadConfig}from"./chunk-7BXFKVOU.js";import{array,string}from"./chunk-XVP423VC.js";import{parseJson}from"./chunk-X342H4S3.js";
import{DeltashipError}from"./chunk-WOQVSACQ.js";import{resolve}from"node:path";var INPUT_ALIASES={"service-file":["service-files"],"service-image":["service-images"]};function inputsOf({operands,flags}){let asFlags=operands.map(({key,name,input,description,optional,many})=>[key,
{long:input??key,kind:many?"list":"text",value:name,required:!optional,description}]);return{...Object.fromEntries(asFlags),...flags}}function namesOf({long,kind}){return[...kind==="boolean"?[`no-${long}`]:
[],long,...INPUT_ALIASES[long]??[]]}function parseInputs(flags,read,describe){let options={};for(let[key,flag]of Object.entries(flags)){let name=namesOf(flag).find(each=>read(each));name&&(options[key]=
inputValue({...flag,long:name},read(name),describe(name)))}return options}function inputValue(flag,written,name){if(flag.kind!=="list"&&flag.kind!=="pairs")return parseValue(flag,String(written),name);
let refuse=problem=>new DeltashipError("USAGE",`${name} cannot be read: ${problem}.`,`Give a JSON array of strings, or one ${flag.value} a line.`),items=(typeof written=="string"?(text=>text.startsWith(
"[")?parseJson(text,array(string()),refuse):text.split(`
`))(written):written).map(item=>item.trim()).filter(Boolean);if(flag.kind==="list")return items.map(item=>parseValue(flag,item,name));let pairs=items.map(item=>{let[,key,value]=/^(\S+)\s+(.+)$/s.exec(
item)??[];if(!key||!value)throw refuse(`${JSON.stringify(item)} is not two values`);return[key,value]});return pairsToObject(pairs,name)}async function configuredDefaults(command,given){let config=command.
takesDefaults?await loadConfig({config:given.config}):void 0;if(!config?.ship)return{};let{ship,path,folder}=config,known=Object.values(inputsOf(shipCommand)).flatMap(namesOf),unknown=Object.keys(ship).
find(name=>!known.includes(name));if(unknown)throw new DeltashipError("CONFIG_INVALID",`${path} cannot be used: "ship.${unknown}" is not known.`,"Use the long name of a flag of ship.");let hasTarget=Object.
keys(targetFlags).some(key=>key in given),flags=Object.entries(inputsOf(command)).filter(([key])=>!(hasTarget&&key in targetFlags)),options=parseInputs(Object.fromEntries(flags),name=>ship[name],name=>`\
In ${path}, ship.${name}`),located=value=>typeof value=="string"?resolve(folder,value):Array.isArray(value)?value.map(located):Object.fromEntries(Object.entries(value).map(([key,each])=>[key,located(each)]));
for(let[key,{value=""}]of flags)key in options&&key!=="artifactFilename"&&/(FILE|DIR|PATH)$/.test(value)&&(options[key]=located(options[key]));return options}function requireOptions(command,options,describe){
let isMissing=([key,{required}])=>required&&[options[key]??[]].flat().length===0,missing=Object.entries(inputsOf(command)).filter(isMissing).map(([key,flag])=>describe(flag,key)),hint=missing[0]?.[1];
if(!hint)return;let message=`${new Intl.ListFormat("en").format(missing.map(([name])=>name))} ${missing.length>1?"are":"is"} required.`;throw new DeltashipError("USAGE",message,command.takesDefaults?`${hint}\
 Defaults can stand in deltaship.yaml.`:hint)}export{INPUT_ALIASES,inputsOf,namesOf,parseInputs,configuredDefaults,requireOptions};
