using System.IO.Compression;
using System.Xml.Linq;

namespace Rote.Package.Tests;

public class ContentsTests(Workspace workspace)
{
    private static readonly string[] Names = ["Rote", "Rote.Hosting", "Rote.Redis", "Rote.Sqlite"];

    public static TheoryData<string> Packages => [.. Names];

    [Fact]
    public void Packing_writes_the_four_packages_and_no_others() =>
        Assert.Equal(Names.Select(name => $"{name}.{workspace.Version}"), Directory.GetFiles(workspace.Feed, "*.nupkg").Select(Path.GetFileNameWithoutExtension).Order(StringComparer.Ordinal));

    [Theory]
    [MemberData(nameof(Packages))]
    public void A_package_has_a_readme_docs_symbols_and_a_licence(string name)
    {
        using ZipArchive package = Open(name, "nupkg"), symbols = Open(name, "snupkg");

        Assert.NotNull(package.GetEntry(Manifest(name, "readme").Single().Value));
        Assert.NotNull(package.GetEntry($"lib/net10.0/{name}.xml"));
        Assert.NotNull(symbols.GetEntry($"lib/net10.0/{name}.pdb"));
        Assert.Equal("MIT", Manifest(name, "license").Single().Value);
    }

    [Fact]
    public void The_core_package_has_no_dependencies() => Assert.Empty(Manifest("Rote", "dependency"));

    private ZipArchive Open(string name, string extension) => ZipFile.OpenRead(Path.Join(workspace.Feed, $"{name}.{workspace.Version}.{extension}"));

    private XElement[] Manifest(string name, string element)
    {
        using ZipArchive package = Open(name, "nupkg");
        using Stream manifest = package.GetEntry($"{name}.nuspec").Open();
        return [.. XDocument.Load(manifest).Descendants().Where(node => node.Name.LocalName == element)];
    }
}
