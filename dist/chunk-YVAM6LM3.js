import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{DeltashipError}from"./chunk-WOQVSACQ.js";import{createReadStream}from"node:fs";import{buffer}from"node:stream/consumers";var MAX_TEXT_BYTES=8e6;function decodeText(bytes,name){try{return new TextDecoder(encodingOf(bytes),{fatal:!0}).decode(bytes).replace(/\r\n?/g,`
`)}catch(cause){let lossy=new TextDecoder(encodingOf(bytes)).decode(bytes),message=`${name} is neither UTF-8 nor UTF-16, at line ${lineOf(lossy,lossy.indexOf("\uFFFD"))}.`;throw new DeltashipError("EN\
CODING_INVALID",message,"Save it as UTF-8.",{cause})}}async function readText(path){let bytes=await buffer(createReadStream(path,{end:MAX_TEXT_BYTES}));if(bytes.length<=MAX_TEXT_BYTES)return decodeText(
bytes,path);let message=`${path} is larger than the limit of ${formatBytes(MAX_TEXT_BYTES)}.`;throw new DeltashipError("LIMIT_EXCEEDED",message,"Check that it is what you meant to use.")}function lineOf(text,offset){
return text.slice(0,offset).split(`
`).length}function withBlankHint(hint,yaml){let at=yaml.search(/(^ *-?|:)\u00a0/m);return at<0?hint:`${hint} Line ${lineOf(yaml,at)} has a no-break space; type a plain one in its place.`}function encodingOf([
first,second]){return first===255&&second===254||first!==0&&second===0?"utf-16le":first===254&&second===255||first===0&&second?"utf-16be":"utf-8"}function formatBytes(bytes){let units=["B","kB","MB","\
GB","TB"],value=bytes,unit=0;for(;Math.abs(value)>=999.95&&unit<units.length-1;unit++)value/=1e3;return`${unit===0?Math.round(value):value.toFixed(1)} ${units[unit]}`}function plural(count,noun){return`${count}\
 ${noun}${count===1?"":"s"}`}export{decodeText,readText,lineOf,withBlankHint,formatBytes,plural};
