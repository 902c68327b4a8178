using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Security.Cryptography;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;

namespace Rote.Generator.Tests;

public class WeavingTests
{
    private const string Source = """
        public static partial class Test
        {
            static int runs;

            public static int Run() => Plain(1) + Plain(1) + LaterAsync([1]).Result + LaterAsync([1]).Result + runs * 10;

            [Memoize]
            static int Plain(int n)
            {
                int local = n;
                runs++;
                return local;
            }

            [Memoize]
            static async Task<int> LaterAsync(int[] items)
            {
                await Task.Yield();
                runs++;
                return items[0];
            }
        }
        """;

    private static CSharpCompilation Program => Compiler.Create(Source, "interface IHasNoCode;");

    [Theory]
    [InlineData(DebugInformationFormat.PortablePdb, OptimizationLevel.Debug)]
    [InlineData(DebugInformationFormat.Embedded, OptimizationLevel.Release)]
    [InlineData(null, OptimizationLevel.Release)]
    public void Weaving_works_and_is_deterministic_with_any_symbols(DebugInformationFormat? symbols, OptimizationLevel optimization)
    {
        CSharpCompilation program = Program.WithOptions(Program.Options.WithOptimizationLevel(optimization));
        using BuiltAssembly first = BuiltAssembly.Woven(program, symbols), second = BuiltAssembly.Woven(program, symbols);

        Assert.Equal(24, first.Run());
        Assert.Equal(File.ReadAllBytes(first.ImagePath), File.ReadAllBytes(second.ImagePath));
        Assert.Equal(symbols == DebugInformationFormat.PortablePdb, File.Exists(first.SymbolPath));
    }

    [Theory]
    [InlineData(DebugInformationFormat.PortablePdb)]
    [InlineData(DebugInformationFormat.Embedded)]
    public void Symbols_keep_every_breakpoint_local_document_and_embedded_source(DebugInformationFormat symbols)
    {
        using var built = new BuiltAssembly(Program.Generate(), symbols);
        string[] before = DescribeSymbols(built);

        Assert.Empty(built.Weave());

        Assert.Contains("line 10 of /src/File1.cs", before);
        Assert.Equal(before, DescribeSymbols(built));
    }

    [Fact]
    public void The_rest_of_the_assembly_survives_being_rewritten() => Assert.Equal("6 -2 B 3 4 1.5 True 7", BuiltAssembly.Run(Compiler.Create("""
        public static partial class Test
        {
            [Memoize] static int One(int n) => n;
            static ReadOnlySpan<byte> Odd => [1, 2, 3];
            static ReadOnlySpan<long> Aligned => [1, 2, 3];
            static int Size<T>(T value, Environment.SpecialFolder folder = Environment.SpecialFolder.Fonts) where T : allows ref struct => 3;

            public static unsafe string Run()
            {
                const nint Native = -2;
                const Box<int>.Choice Choice = Box<int>.Choice.B;
                const decimal Money = 1.5m;
                const int[]? Nothing = null;
                const dynamic? Unknown = null;
                delegate*<int, int> pointer = &One;
                Four four = default;
                four[3] = 7;
                return FormattableString.Invariant($"{Aligned[2] + Odd[2]} {Native} {Choice} {Size(Odd)} {pointer(2).Twice} {Money} {Nothing is null && Unknown is null} {four[3]}");
            }
        }

        class Box<T> { public enum Choice : long { A, B } }
        [System.Runtime.CompilerServices.InlineArray(4)] struct Four { int _first; }
        static class Extensions { extension(int n) { public int Twice => n * 2; } }
        """)));

    [Fact]
    public void An_async_body_is_tied_to_its_new_method()
    {
        using BuiltAssembly built = BuiltAssembly.Woven(Program);
        using var image = new PEReader(File.OpenRead(built.ImagePath));
        using MetadataReaderProvider pdb = OpenSymbols(built, image, out _);
        MetadataReader symbols = pdb.GetMetadataReader(), metadata = image.GetMetadataReader();

        MethodDefinitionHandle kickoff = symbols.MethodDebugInformation.Select(method => symbols.GetMethodDebugInformation(method).GetStateMachineKickoffMethod()).Single(method => !method.IsNil);

        Assert.Equal("LaterAsync__Body", metadata.GetString(metadata.GetMethodDefinition(kickoff).Name));
    }

    [Fact]
    public void Weaving_adds_no_reference_and_weaving_again_changes_nothing()
    {
        using var built = new BuiltAssembly(Program.Generate());
        string?[] references = [.. built.Load().GetReferencedAssemblies().Select(name => name.FullName)];
        Assert.Empty(built.Weave());
        byte[] once = File.ReadAllBytes(built.ImagePath);

        Assert.Empty(built.Weave());

        Assert.Equal(once, File.ReadAllBytes(built.ImagePath));
        Assert.Equal(references, built.Load().GetReferencedAssemblies().Select(name => name.FullName));
    }

    [Fact]
    public void An_unwoven_assembly_refuses_to_run()
    {
        using var built = new BuiltAssembly(Program.Generate());

        Assert.Contains("build step did not run", Assert.ThrowsAny<Exception>(built.Run).GetBaseException().Message);
    }

    [Theory]
    [InlineData("[Memoize] int Late(int n) => n;", "C.Late")]
    [InlineData("[Memoize] int Late => 1;", "C.get_Late")]
    [InlineData("[Memoize] C(int n) { }", "C..ctor")]
    [InlineData("int M() { return Late(); [Memoize] static int Late() => 1; }", "C.Late")]
    public void A_member_that_the_generator_never_saw_fails_the_build(string member, string name)
    {
        using var built = new BuiltAssembly(Program.Generate().AddSyntaxTrees(Compiler.Parse($"partial class C {{\n{member} }}", "/src/Page.razor")));
        byte[] unwoven = File.ReadAllBytes(built.ImagePath);

        string error = Assert.Single(built.Weave());

        Assert.StartsWith("/src/Page.razor(2,", error);
        Assert.Contains($"error ROTE020: '{name}'", error);
        Assert.Equal(unwoven, File.ReadAllBytes(built.ImagePath));
    }

    [Fact]
    public void A_missing_key_is_named_and_the_assembly_is_left_as_it_was()
    {
        using var built = new BuiltAssembly(Program.Generate());
        byte[] unwoven = File.ReadAllBytes(built.ImagePath);

        Assert.Matches("error ROTE021: App.dll .*missing.snk", Assert.Single(built.Weave(built.PathOf("missing.snk"))));
        Assert.Equal(unwoven, File.ReadAllBytes(built.ImagePath));
    }

    [Fact]
    [SuppressMessage("Security", "CA5350", Justification = "Strong names are defined with SHA-1.")]
    public void A_strong_name_is_signed_again()
    {
        using var key = new RSACryptoServiceProvider(2048);
        byte[] keyPair = key.ExportCspBlob(includePrivateParameters: true);
        keyPair[5] = 0x24; // Marks it as a signing key, as "sn -k" does.
        string keyFile = Path.GetTempFileName();
        File.WriteAllBytes(keyFile, keyPair);
        using var built = new BuiltAssembly(Program.WithOptions(Program.Options.WithCryptoKeyFile(keyFile).WithStrongNameProvider(new DesktopStrongNameProvider())).Generate());
        string name = AssemblyName.GetAssemblyName(built.ImagePath).FullName;

        Assert.Empty(built.Weave(keyFile));
        File.Delete(keyFile);

        (byte[] signed, byte[] signature) = SplitSignature(File.ReadAllBytes(built.ImagePath));
        Assert.True(key.VerifyData(signed, signature, HashAlgorithmName.SHA1, RSASignaturePadding.Pkcs1));
        Assert.Equal(name, AssemblyName.GetAssemblyName(built.ImagePath).FullName);
        Assert.Equal(24, built.Run());
    }

    /// <summary>A strong name covers the headers without their padding, and the sections without the signature itself.</summary>
    private static (byte[] Signed, byte[] Signature) SplitSignature(byte[] image)
    {
        var headers = new PEHeaders(new MemoryStream(image));
        DirectoryEntry directory = headers.CorHeader!.StrongNameSignatureDirectory;
        Assert.True(headers.TryGetDirectoryOffset(directory, out int start));
        int end = start + directory.Size;
        int headersEnd = headers.PEHeaderStartOffset + headers.CoffHeader.SizeOfOptionalHeader + (headers.SectionHeaders.Length * 40);
        return ([.. image[..headersEnd], .. image[headers.SectionHeaders[0].PointerToRawData..start], .. image[end..]], [.. Enumerable.Reverse(image[start..end])]);
    }

    private static MetadataReaderProvider OpenSymbols(BuiltAssembly built, PEReader image, out string path)
    {
        path = image.ReadCodeViewDebugDirectoryData(image.ReadDebugDirectory().First(entry => entry.Type == DebugDirectoryEntryType.CodeView)).Path;

        // This fails unless the symbols' id matches the image.
        Assert.True(image.TryOpenAssociatedPortablePdb(built.ImagePath, file => File.Exists(file) ? File.OpenRead(file) : null, out MetadataReaderProvider? pdb, out _));
        return pdb!;
    }

    private static string[] DescribeSymbols(BuiltAssembly built)
    {
        using var image = new PEReader(File.OpenRead(built.ImagePath));
        using MetadataReaderProvider pdb = OpenSymbols(built, image, out string path);
        MetadataReader symbols = pdb.GetMetadataReader();
        string NameOf(DocumentHandle document) => symbols.GetString(symbols.GetDocument(document).Name);
        IEnumerable<string> Notes(EntityHandle owner) => symbols.GetCustomDebugInformation(owner).Select(symbols.GetCustomDebugInformation)
            .Select(note => $"{symbols.GetGuid(note.Kind)} {Convert.ToHexString(symbols.GetBlobBytes(note.Value))}");

        IEnumerable<string> facts =
        [
            path,
            .. image.ReadDebugDirectory().Select(entry => entry.Type.ToString()),
            .. Notes(EntityHandle.ModuleDefinition),
            .. symbols.Documents.Select((document, row) => $"{row} {NameOf(document)} {Convert.ToHexString(symbols.GetBlobBytes(symbols.GetDocument(document).Hash))} {string.Concat(Notes(document))}"),
            .. symbols.LocalVariables.Select(local => symbols.GetString(symbols.GetLocalVariable(local).Name)).Where(name => name == "local"),
            .. symbols.MethodDebugInformation.SelectMany(method => symbols.GetMethodDebugInformation(method).GetSequencePoints())
                .Where(point => !point.IsHidden).Select(point => $"line {point.StartLine} of {NameOf(point.Document)}"),
        ];
        return [.. facts.Order(StringComparer.Ordinal)];
    }
}
