import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{DeltashipError,messageOf}from"./chunk-WOQVSACQ.js";function validate(value,schema,refuse){let result=schema.safeParse(value);if(result.success)return result.data;let[issue]=result.error.issues,place=issue?.path.length?`"${issue.path.join(".")}"`:"the \
value";throw issue?.code==="unrecognized_keys"?refuse(`"${[...issue.path,issue.keys[0]].join(".")}" is not known`):refuse(issue?.code==="invalid_type"?`${place} must be of type ${issue.expected}`:`${place}\
 is not valid`)}function parseJson(text,schema,refuse){let value;try{value=JSON.parse(typeof text=="string"?text:new TextDecoder().decode(text))}catch(error){let position=/position \d+/.exec(messageOf(
error));throw refuse(`it is not JSON${position?` at ${position[0]}`:""}`)}return validate(value,schema,refuse)}function oneOf(value,choices,name){let choice=choices.find(each=>each===value);if(choice)
return choice;throw new DeltashipError("USAGE",`${name} cannot be ${JSON.stringify(value)}.`,`Use one of: ${choices.join(", ")}.`)}export{validate,parseJson,oneOf};
