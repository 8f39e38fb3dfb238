import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{configuredDefaults,inputsOf,parseInputs,requireOptions}from"./chunk-IV32XDLD.js";import{COMMANDS,COMMON_FLAGS,createLineLogger,interruptSignal,reportFailure,useAllCores}from"./chunk-GC3EWVX4.js";
import{explanationTables,rolloutTable}from"./chunk-NX6CKWAZ.js";import{error,getInput,info,isDebug,setOutput,setSecret,warning}from"./chunk-G3X2EWT4.js";import{cacheFolder,cacheParts,hasKeylessIdentity,
sha256,versionOfTag}from"./chunk-BHA3XX7H.js";import"./chunk-MWLIVBZP.js";import"./chunk-7BXFKVOU.js";import"./chunk-2YKNZ5D4.js";import{boolean,object}from"./chunk-XVP423VC.js";
import"./chunk-DGL32EQK.js";import"./chunk-NCJAKOMQ.js";import{formatBytes}from"./chunk-YVAM6LM3.js";import"./chunk-EYO7IBJQ.js";import"./chunk-S4A23R7N.js";import"./chunk-X342H4S3.js";
import{IncompleteJobError,messageOf}from"./chunk-WOQVSACQ.js";import"./chunk-7MCK5CV7.js";import{appendFile}from"node:fs/promises";import{readFile}from"node:fs/promises";var eventSchema=object({repository:object({private:boolean()})});async function defaultsFor(command,given,env){if(command==="tag")return{yes:!0};if(!["ship","plan","publish"].includes(command))return{};
let isTag=env.GITHUB_REF_TYPE==="tag",pushed=isTag?env.GITHUB_REF_NAME||env.GITHUB_REF?.replace("refs/tags/",""):void 0,isOurs=!given.tagPrefix||!pushed||versionOfTag(pushed,given.tagPrefix)!==void 0,
release={release:isTag&&isOurs,tag:isOurs?pushed:void 0};return command==="ship"?{...release,explain:!0,sigstore:await signsByDefault(env)}:release}async function signsByDefault(env){if(!((env.GITHUB_SERVER_URL??
"https://github.com")==="https://github.com")||!hasKeylessIdentity(env)||!env.GITHUB_EVENT_PATH)return!1;let event=await readFile(env.GITHUB_EVENT_PATH,"utf8").then(JSON.parse).catch(()=>{});return eventSchema.
safeParse(event).data?.repository.private===!1}function gitIdentity({GITHUB_ACTOR:actor="github-actions"}){let email=`${actor}@users.noreply.github.com`;return{GIT_AUTHOR_NAME:actor,GIT_AUTHOR_EMAIL:email,
GIT_COMMITTER_NAME:actor,GIT_COMMITTER_EMAIL:email}}var OFFERED=["ship","plan","upload","deploy","tag","verify","publish","fetch"],ACTION_COMMANDS=COMMANDS.filter(({name})=>OFFERED.includes(name)),ACTION_INPUTS={command:{long:"command",kind:"text",choices:OFFERED,
description:"What to do. Default: ship."},menderPat:{long:"mender-pat",kind:"text",description:"A personal access token of the Mender server. With none, ship only builds."},signingKey:{long:"signing-k\
ey",kind:"text",description:"A private key in PEM form, to sign for the devices' own check."},githubToken:{long:"github-token",kind:"text",description:"For GitHub Releases. Default: the job's token."},
actionsCache:{long:"actions-cache",kind:"switch",description:"Keep layers and records in the Actions cache, where there is one. Default: true."}};var PROGRESS_EVERY_MS=15e3;function workflowLogger(level){return createLineLogger(level==="critical"?"error":level,{write:(lineLevel,line)=>(lineLevel==="error"?error:lineLevel==="warning"?warning:info)(
line),secret:setSecret,progress(label,total,unit){let shown=performance.now();return{update(done){unit==="devices"||performance.now()-shown<PROGRESS_EVERY_MS||(shown=performance.now(),info(`${label}: ${formatBytes(
done)} of ${formatBytes(total)}.`))},end(){}}}})}import{randomUUID}from"node:crypto";async function withRunnerCache(options,{log,env},job){if(!env.ACTIONS_RESULTS_URL&&!env.ACTIONS_CACHE_URL)return job();let cache=await import("./cache-S3HZHPIQ.js");if(!cache.isFeatureAvailable())
return job();let{blobs,records}=cacheParts(cacheFolder(options.cacheDir,env)),{composeFile,manifestName,module,platform,deviceTypes,menderHost,deviceGroup}=options,id=(...parts)=>sha256(JSON.stringify(
parts)).slice(0,16),application=`deltaship-${id(composeFile,manifestName,module,platform)}-`,destination=`${application}${id(deviceTypes,menderHost,deviceGroup)}-`,key=destination+randomUUID(),warn=error2=>log.
warn(`The Actions cache could not be used: ${messageOf(error2)}`);await cache.restoreCache([blobs,records],key,[destination,application]).catch(warn);let result=await job();return await cache.saveCache(
[blobs,records],key).catch(warn),result}function text(value){return String(value).replace(/[&<>"'\n\r]/g,character=>`&#${character.charCodeAt(0)};`)}function table(head,rows){let line=(cells,tag)=>`<tr>${cells.map(cell=>`<${tag}>${text(cell)}\
</${tag}>`).join("")}</tr>`;return rows.length===0?"":`<table>${line(head,"th")}${rows.map(row=>line(row,"td")).join("")}</table>`}function jobSummary(command,result,error2){let shipped=command?.name===
"ship"?result:void 0,title=shipped?`${shipped.name} ${shipped.version} for ${shipped.platform}`:`deltaship ${command?.name??""}`,failure=error2&&`<p><strong>${text(error2.code)}</strong>: ${text(error2.
message)} ${text(error2.hint)}</p>`,blocks=[`<h3>${text(title)}</h3>`,failure,...command&&result?details(command,result):[]],room=1e6;return`${blocks.filter(block=>(room-=Buffer.byteLength(block??""),
block&&room>0)).join(`
`)}
`}function details(command,result){if(command.name==="deploy")return deployments(result);if(command.name!=="ship")return[`<pre>${text([command.present(result)].flat().join(`
`))}</pre>`];let shipped=result;return[...artifacts(shipped),...deployments(shipped),...explanation(shipped)]}function artifacts({artifacts:built,planned,uploaded}){if(planned)return[table(["Would bui\
ld","Devices"],planned.map(({name,devices})=>[name,devices]))];let full=built.find(({kind})=>kind==="full"),share=bytes=>full?[`${(100*bytes/full.bytes).toPrecision(3)}%`]:[],rows=built.map(({name,base,
bytes})=>[name,base??"any device",formatBytes(bytes),...share(bytes)]);return[table(["Artifact","For","Size",...full?["Of full"]:[]],rows),uploaded?"":"<p>Not uploaded.</p>"]}function deployments(result){
let[head=[],...rows]=rolloutTable(result),logs=result.outcome?.deployments.flatMap(({logs:logs2})=>logs2)??[];return[rows.length>0?"<h4>Rollout</h4>":"",table(head,rows),...logs.map(({device,lines})=>`\
<details><summary>Log of ${text(device)}</summary><pre>${text(lines.join(`
`))}</pre></details>`)]}function explanation({explanation:explained}){return explained?["<h4>Where the delta's bytes go</h4>",...explanationTables(explained).map(([head=[],...rows])=>table(head,rows)),
...explained.hints.map(hint=>`<p>Hint: ${text(hint)}</p>`)]:[]}async function runAction(){let log=workflowLogger("info"),command,result,failure;useAllCores();try{log=workflowLogger(logLevel());let own=readInputs(ACTION_INPUTS);command=ACTION_COMMANDS.find(({name})=>name===
(own.command??"ship")),result=await runCommand(command,own,log)}catch(error2){failure=reportFailure(error2,log),result=error2 instanceof IncompleteJobError?error2.result:void 0,process.exitCode=1}result&&
setOutputs(result);let summaryPath=process.env.GITHUB_STEP_SUMMARY;summaryPath&&await appendFile(summaryPath,log.redact(jobSummary(command,result,failure)))}async function runCommand(command,{menderPat,
signingKey,githubToken,actionsCache=!0},log){for(let token of[menderPat,githubToken,process.env.MENDER_PAT?.trim()])token&&log.secret(token);let env={...gitIdentity(process.env),...process.env,...signingKey&&
{MENDER_SIGNING_KEY:signingKey}},context={log,env,signal:interruptSignal()},given=readInputs(inputsOf(command)),chosen={...await configuredDefaults(command,given),...given};requireOptions(command,chosen,
({long})=>[`The input ${long}`,'Inputs go under "with:".']);let options={...await defaultsFor(command.name,chosen,env),...chosen,menderPat,githubToken},job=()=>command.run(options,context);return command.
name==="ship"&&actionsCache&&!options.dryRun?withRunnerCache(options,context,job):job()}function readInputs(flags){return parseInputs(flags,getInput,name=>`The input ${name}`)}function logLevel(){let{
logLevel:level="info",verbose}=readInputs(COMMON_FLAGS);return verbose||isDebug()?"debug":level}function setOutputs(result){let outputs={version:result.version,"previous-version":result.previousVersion,
"release-name":result.name&&`${result.name}-${result.version}`,artifacts:result.artifacts,deployments:result.deployments,tag:result.tag??result.githubRelease?.tag,matrix:result.matrix,result};for(let[
name,value]of Object.entries(outputs))setOutput(name,value)}await runAction();
