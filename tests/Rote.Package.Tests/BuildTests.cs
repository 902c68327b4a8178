using System.Security.Cryptography;
using Rote.Testing;

namespace Rote.Package.Tests;

// Builds are slow, so each test asks several things of one project.
public class BuildTests(Workspace workspace)
{
    [Fact]
    public async Task The_readme_program_runs_and_its_build_is_incremental_and_deterministic()
    {
        const string Assembly = "Hello/bin/Debug/net10.0/Hello.dll";
        workspace.WriteProject("Hello", workspace.Reference("Rote"));
        workspace.Write("Hello/Program.cs", File.ReadAllText(Checkout.PathOf("README.md")).Split("```")[1]["csharp".Length..]);
        string[] outputs = [workspace.PathOf(Assembly), Path.ChangeExtension(workspace.PathOf(Assembly), "pdb")];

        await workspace.DotnetAsync("Hello", "build", "-warnaserror");
        string printed = await workspace.DotnetAsync(".", Assembly);
        Assert.Contains("2880067194370816120", printed);
        Assert.Contains("88 hits, 91 misses", printed);
        DateTime[] written = [.. outputs.Select(File.GetLastWriteTimeUtc)];
        byte[][] bytes = [.. outputs.Select(File.ReadAllBytes)];

        await workspace.DotnetAsync("Hello", "build", "--no-restore");
        Assert.Equal(written, outputs.Select(File.GetLastWriteTimeUtc));

        await workspace.DotnetAsync("Hello", "build", "--no-restore", "--no-incremental");
        Assert.NotEqual(written, outputs.Select(File.GetLastWriteTimeUtc));
        Assert.Equal(bytes, outputs.Select(File.ReadAllBytes));
    }

    [Fact]
    public async Task Through_a_project_reference_it_memoizes_and_keeps_strong_names_and_line_numbers()
    {
        using var key = new RSACryptoServiceProvider(2048);
        File.WriteAllBytes(workspace.PathOf("key.snk"), key.ExportCspBlob(includePrivateParameters: true));

        // CS8002 is about references without a strong name, which mean nothing to this runtime.
        const string Signed = "<SignAssembly>true</SignAssembly><AssemblyOriginatorKeyFile>../key.snk</AssemblyOriginatorKeyFile><NoWarn>CS8002</NoWarn>";
        workspace.WriteProject("Library", workspace.Reference("Rote.Hosting"), Signed + "<OutputType>Library</OutputType><DebugType>embedded</DebugType>");
        workspace.Write("Library/Prices.cs", """
            public static partial class Prices
            {
                [Rote.Memoize]
                public static async Task<int> LoadAsync(int id)
                {
                    await Task.Yield();
                    throw new InvalidOperationException();
                }
            }
            """);
        workspace.WriteProject("App", """<ProjectReference Include="../Library/Library.csproj" />""", Signed);
        workspace.Write("App/Program.cs", """
            using Microsoft.Extensions.Configuration;
            using Microsoft.Extensions.DependencyInjection;
            using Rote;

            // The library is not loaded yet, and UseRote would throw if it did not find the name there.
            var configuration = new ConfigurationBuilder().AddCommandLine(["Rote:Caches:prices_loadasync:MaxSize=7"]).Build();
            new ServiceCollection().AddSingleton<IConfiguration>(configuration).AddRote().BuildServiceProvider().UseRote();
            Console.WriteLine($"{Maths.Invert(1)} {Maths.Invert(1)}: {Maths.InvertCache.Stats}");
            try { Maths.Invert(0); } catch (DivideByZeroException error) { Console.WriteLine(error); }
            await UseLibraryAsync();

            static async Task UseLibraryAsync()
            {
                try { await Prices.LoadAsync(1); } catch (InvalidOperationException error) { Console.WriteLine(error); }
                Console.WriteLine($"MaxSize {Memo.Caches.Single(cache => cache.Name == "Prices.LoadAsync").Stats.MaxSize}");
            }
            """);
        workspace.Write("App/Maths.cs", """
            static partial class Maths
            {
                [Rote.Memoize]
                public static int Invert(int n)
                {
                    return 1 / n;
                }
            }
            """);

        string printed = await workspace.DotnetAsync("App", "run");

        Assert.Contains("1 1: 1 hits, 1 misses", printed);
        Assert.Contains("MaxSize 7", printed);
        Assert.Matches(@"Invert.*Maths\.cs:line 6\b", printed);
        Assert.Matches(@"LoadAsync.*Prices\.cs:line 7\b", printed);
        Assert.All(["App", "Library"], name => Assert.True(StrongName.IsSignedBy(key, workspace.PathOf($"App/bin/Debug/net10.0/{name}.dll")), name));
    }
}
