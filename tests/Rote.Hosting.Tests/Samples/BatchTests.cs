using System.Diagnostics;

namespace Rote.Hosting.Tests.Samples;

public class BatchTests
{
    [Fact]
    public async Task A_job_that_is_killed_resumes_with_every_result_that_it_had_shown()
    {
        using var folder = new TempFolder();
        using (Process killed = Start(folder, "2000"))
        {
            while (await killed.StandardOutput.ReadLineAsync() is { } line && !line.StartsWith("[2/", StringComparison.Ordinal))
            {
            }

            killed.Kill();
            await killed.WaitForExitAsync();
        }

        string resumed = await RunAsync(folder, "3");
        await RunAsync(folder, "--forget");

        Assert.Contains("[1/3] 78498 primes, remembered", resumed);
        Assert.Contains("[2/3] 70435 primes, remembered", resumed);
        Assert.Contains("216816 primes below 3 million", resumed);
        Assert.Contains("[1/1] 78498 primes, computed", await RunAsync(folder, "1"));
    }

    private static Process Start(TempFolder folder, string argument) =>
        Process.Start(new ProcessStartInfo("dotnet", [Path.Join(AppContext.BaseDirectory, "Batch.dll"), argument])
        {
            RedirectStandardOutput = true,
            Environment = { ["ROTE_CACHE_DIR"] = folder.Path },
        });

    private static async Task<string> RunAsync(TempFolder folder, string argument)
    {
        using Process process = Start(folder, argument);
        string output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        Assert.Equal(0, process.ExitCode);
        return output;
    }
}
