using System.Xml.Linq;
using Rote.Testing;

namespace Rote.Package.Tests;

public class ToolTests(Workspace workspace)
{
    [Fact]
    public async Task A_file_based_app_remembers_across_runs()
    {
        workspace.Write("Script/script.cs", $$"""
            #:package Rote.Sqlite@{{workspace.Version}}
            using Rote;

            Console.WriteLine($"{Shout("hi")} {Shout("hi")}");

            [Memoize(Persist = true)]
            static string Shout(string word)
            {
                Console.Write("computing ");
                return word.ToUpperInvariant();
            }
            """);

        await workspace.DotnetAsync("Script", "build", "script.cs", "--artifacts-path", "artifacts", "-o", "out");

        Assert.Equal("computing HI HI", (await workspace.DotnetAsync("Script", "out/script.dll")).Trim());
        Assert.Equal("HI HI", (await workspace.DotnetAsync("Script", "out/script.dll")).Trim());
    }

    [Fact]
    public async Task Coverlet_sees_which_lines_of_a_memoized_body_ran()
    {
        workspace.WriteProject("Covered", workspace.Reference("Rote"), "<OutputType>Library</OutputType>");
        workspace.Write("Covered/Signs.cs", """
            public static partial class Signs
            {
                [Rote.Memoize]
                public static string Of(int n)
                {
                    if (n < 0)
                        return "negative";
                    return "positive";
                }

                [Rote.Memoize]
                public static async Task<string> OfAsync(int n)
                {
                    await Task.Yield();
                    return Of(n);
                }
            }
            """);
        string[] tools = ["Microsoft.NET.Test.Sdk", "xunit.v3", "xunit.runner.visualstudio", "coverlet.collector"];
        workspace.WriteProject("Covering", """<ProjectReference Include="../Covered/Covered.csproj" />""" + string.Concat(tools.Select(ReferenceCentralVersion)));
        workspace.Write("Covering/Tests.cs", """
            public class Tests
            {
                [Xunit.Fact]
                public async Task Positive() => Xunit.Assert.Equal([Signs.Of(1), Signs.Of(1)], new[] { await Signs.OfAsync(1), await Signs.OfAsync(1) });
            }
            """);

        await workspace.DotnetAsync("Covering", "test", "--collect", "XPlat Code Coverage");

        string report = Directory.GetFiles(workspace.PathOf("Covering"), "coverage.cobertura.xml", SearchOption.AllDirectories).Single();
        XElement[] types = [.. XDocument.Load(report).Descendants("class").Where(type => (string)type.Parent.Parent.Attribute("name") == "Covered")];
        Assert.All(types, type => Assert.EndsWith("Signs.cs", (string)type.Attribute("filename")));
        var hits = types.Elements("lines").Elements().ToDictionary(line => (int)line.Attribute("number"), line => (int)line.Attribute("hits"));
        Assert.Equal((0, 1, 1), (hits[7], hits[8], hits[15]));
    }

    [Fact]
    public async Task A_trimmed_program_publishes_without_warnings_and_works()
    {
        workspace.WriteProject(
            "Trimmed",
            workspace.Reference("Rote.Hosting") + workspace.Reference("Rote.Sqlite"),
            "<PublishTrimmed>true</PublishTrimmed><TrimmerSingleWarn>false</TrimmerSingleWarn>");
        foreach (string source in Directory.GetFiles(Checkout.PathOf("tests/Rote.Standalone"), "*.cs"))
        {
            workspace.Write($"Trimmed/{Path.GetFileName(source)}", File.ReadAllText(source));
        }

        await workspace.DotnetAsync("Trimmed", "publish", "-warnaserror", "-o", "out");

        foreach (string run in new[] { "first", "again" })
        {
            Assert.Contains("ok: misses and hits of SQLite", await workspace.RunAsync(workspace.PathOf("Trimmed/out/Trimmed"), ".", run));
        }
    }

    private static string ReferenceCentralVersion(string package)
    {
        XElement entry = XDocument.Load(Checkout.PathOf("Directory.Packages.props")).Descendants().Single(item => (string)item.Attribute("Include") == package);
        return $"""<PackageReference Include="{package}" Version="{entry.Attribute("Version").Value}" />""";
    }
}
