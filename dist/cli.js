#!/usr/bin/env node
var version=`0.1.0`;const argv=process.argv.slice(2);if(argv.length===1&&argv[0]===`--version`)process.stdout.write(`${version}
`);else{(await import(`node:module`)).default.enableCompileCache?.();let{runCommandLine}=await import(`./command-line.js`);process.exitCode=await runCommandLine(argv,version)}export{};