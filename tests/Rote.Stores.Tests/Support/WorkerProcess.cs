using System.Collections.Concurrent;
using System.Diagnostics;

namespace Rote.Stores.Tests;

/// <summary>A run of Rote.Stores.Worker.</summary>
internal sealed class WorkerProcess : IDisposable
{
    private readonly ConcurrentQueue<string> _lines = new();
    private readonly Process _process;

    public WorkerProcess(string[] arguments, Dictionary<string, string> environment = null, string folder = null)
    {
        var program = Path.Join(folder ?? AppContext.BaseDirectory, "Rote.Stores.Worker.dll");
        var start = new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", [program, .. arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };
        foreach (var (name, value) in environment ?? [])
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start);
        _process.OutputDataReceived += (_, line) => _lines.Enqueue(line.Data ?? "");
        _process.BeginOutputReadLine();
    }

    /// <summary>The rest of each line that starts with this word.</summary>
    public string[] Printed(string word) => [.. _lines.Where(line => line.StartsWith(word, StringComparison.Ordinal)).Select(line => line[word.Length..].Trim())];

    public Task Prints(string word, int times = 1) => Eventually.True(() => Printed(word).Length >= times);

    public void Send(string command) => _process.StandardInput.WriteLine(command);

    public async Task<WorkerProcess> Run(string command)
    {
        Send(command);
        await _process.WaitForExitAsync().WaitAsync(Eventually.Patience);
        Assert.Equal(0, _process.ExitCode);
        return this;
    }

    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }
}
