using System.Diagnostics;

// Makes a script a real .NET tool, which starts far sooner than the stand-in that compiles.
var name = typeof(Program).Assembly.GetName().Name == "ghul" ? "compiler" : "ghul-cli";
var script = Path.Combine(Environment.GetEnvironmentVariable("SCRIPTED_FOLDER"), $"{name}.mjs");
using var process = Process.Start(Environment.GetEnvironmentVariable("SCRIPTED_NODE"), [script, .. args]);
process.WaitForExit();
return process.ExitCode;
