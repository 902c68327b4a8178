using Rote.Generator.Models;

namespace Rote.Generator.Emit;

/// <summary>Reopens a type, and adds the handles and stubs of one source file.</summary>
internal static class FileEmitter
{
    internal static string Emit(FileModel file)
    {
        var code = new CodeWriter(file.Owner.ExternAliases);
        Handle[] handles = [.. file.Handles.Select(model => new Handle(model))];
        Array.ForEach(handles, handle => code.Line(GeneratedCode.DeclareCache(handle.CacheName)));
        if (file.Owner.Namespace.Length > 0)
        {
            code.Line($"namespace {file.Owner.Namespace};");
            code.Line();
        }

        foreach (string declaration in file.Owner.Declarations)
        {
            code.Open(declaration);
        }

        foreach (string helper in file.Helpers)
        {
            code.Line(helper);
        }

        foreach (Handle handle in handles)
        {
            HandleEmitter.Emit(code, handle);
            foreach (Overload overload in handle.Overloads)
            {
                StubEmitter.Emit(code, overload);
            }

            code.Line();
        }

        return code.Finish();
    }
}
