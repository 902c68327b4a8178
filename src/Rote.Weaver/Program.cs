using System.Runtime.Loader;
using Rote.Weaver;

if (args is not [string argumentFile])
{
    Console.Error.WriteLine("Rote's build targets run this with a file of name=value lines: assembly, symbols, key-file, key-container, reference.");
    return 2;
}

// Most of a run is spent compiling Cecil. With a profile of the last run, another core does that ahead of time.
AssemblyLoadContext.Default.SetProfileOptimizationRoot(Path.GetDirectoryName(Path.GetFullPath(argumentFile))!);
AssemblyLoadContext.Default.StartProfileOptimization(Path.GetFileName(Path.ChangeExtension(argumentFile, ".jit")));

ILookup<string, string> values = File.ReadLines(argumentFile).Select(line => line.Split('=', 2)).ToLookup(pair => pair[0], pair => pair[^1]);
var job = new WeavingJob(values["assembly"].Single(), [.. values["reference"]])
{
    Symbols = values["symbols"].FirstOrDefault(),
    KeyFile = values["key-file"].FirstOrDefault(),
    KeyContainer = values["key-container"].FirstOrDefault(),
};

IReadOnlyList<string> errors = AssemblyWeaver.Weave(job);
foreach (string error in errors)
{
    Console.Error.WriteLine(error);
}

return errors.Count == 0 ? 0 : 1;
