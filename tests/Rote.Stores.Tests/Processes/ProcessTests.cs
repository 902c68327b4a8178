namespace Rote.Stores.Tests;

public class ProcessTests
{
    public static TheoryData<string> Coherent => Backend.Coherent;

    [Theory, MemberData(nameof(Coherent))]
    public async Task Four_processes_that_miss_the_same_keys_together_compute_each_once(string kind)
    {
        using var backend = new Backend(kind);
        WorkerProcess[] workers = [backend.Worker(), backend.Worker(), backend.Worker(), backend.Worker()];
        await Task.WhenAll(workers.Select(worker => worker.Prints("ready")));

        await Task.WhenAll(workers.Select(worker => worker.Run("squares 100")));

        Assert.Empty(workers.SelectMany(worker => worker.Printed("error")));
        Assert.Equal(Enumerable.Range(0, 100), workers.SelectMany(worker => worker.Printed("computed")).Select(int.Parse).Order());
        Assert.All(workers, worker => Assert.Equal(Squares(100), worker.Printed("result")));
    }

    [Theory, MemberData(nameof(Coherent))]
    public async Task A_process_killed_while_it_writes_loses_no_finished_result(string kind)
    {
        using var backend = new Backend(kind);
        var killed = backend.Worker();
        killed.Send("squares 1000000");
        await killed.Prints("result", times: 50);

        killed.Kill();
        var finished = killed.Printed("result").Length;
        var next = await backend.Worker().Run($"squares {finished}");

        Assert.Empty(next.Printed("computed"));
        Assert.Equal(Squares(finished), next.Printed("result"));
    }

    [Fact]
    public Task The_lease_of_a_killed_process_is_recovered() => Task.WhenAll(Coherent.Select(async row =>
    {
        // Side by side, since each waits for a lease to run out.
        using var backend = new Backend(row.Data);
        var (holder, waiter) = (backend.Worker(), backend.Worker());
        holder.Send("hang");
        await holder.Prints("computed");

        holder.Kill();
        await waiter.Run("squares 1");

        Assert.Equal(["0"], waiter.Printed("computed"));
    }));

    [Fact]
    public async Task Sets_and_dictionaries_hit_in_another_process_order_and_culture_with_no_configuration()
    {
        using var folder = new TempFolder();
        var environment = new Dictionary<string, string> { ["ROTE_CACHE_DIR"] = folder.Path, ["DOTNET_SYSTEM_GLOBALIZATION_PREDEFINED_CULTURES_ONLY"] = "0" };
        using var first = new WorkerProcess(["default"], environment);
        using var second = new WorkerProcess(["default"], environment);

        await first.Run("total en-US one three Istanbul");
        await second.Run("total tr-TR Istanbul one three");

        Assert.Equal((1, 0), (first.Printed("computed").Length, second.Printed("computed").Length));
        Assert.Equal(["10"], second.Printed("result"));
        Assert.True(File.Exists(folder.File("Rote.Stores.Worker.db")));
    }

    [Theory]
    [InlineData(" \"{0}/my cache/\" ")]
    [InlineData("$BASE/my cache")]
    [InlineData("${{BASE}}/my cache")]
    [InlineData("%BASE%/my cache")]
    public async Task The_cache_folder_is_read_as_people_type_it(string format)
    {
        using var folder = new TempFolder();

        var path = await DefaultPath(new() { ["ROTE_CACHE_DIR"] = string.Format(null, format, folder.Path), ["BASE"] = folder.Path });

        Assert.Equal(Path.Join(folder.Path, "my cache", "Rote.Stores.Worker.db"), path);
    }

    [Fact]
    public async Task A_tilde_in_the_cache_folder_is_the_home_folder() => Assert.Equal(
        Path.Join(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), "cache", "Rote.Stores.Worker.db"),
        await DefaultPath(new() { ["ROTE_CACHE_DIR"] = "~/cache" }));

    [Fact]
    public async Task Two_applications_of_one_name_have_their_own_files_in_the_users_cache_folder()
    {
        using var folder = new TempFolder();
        foreach (var file in Directory.GetFiles(AppContext.BaseDirectory).Where(file => !file.Contains("Garnet", StringComparison.Ordinal)))
        {
            File.Copy(file, folder.File(Path.GetFileName(file)));
        }

        var environment = new Dictionary<string, string> { ["ROTE_CACHE_DIR"] = " ", ["XDG_CACHE_HOME"] = folder.Path };
        string[] paths = [await DefaultPath(environment), await DefaultPath(environment), await DefaultPath(environment, folder.Path)];

        Assert.Equal(paths[0], paths[1]);
        Assert.NotEqual(paths[0], paths[2]);
        Assert.All(paths, path => Assert.Equal("rote", Path.GetFileName(Path.GetDirectoryName(path))));
    }

    private static IEnumerable<string> Squares(int count) => Enumerable.Range(0, count).Select(n => $"{n} {n * n}");

    // Asking for the path creates no file.
    private static async Task<string> DefaultPath(Dictionary<string, string> environment, string folder = null)
    {
        using var worker = new WorkerProcess(["default"], environment, folder);
        return (await worker.Run("path")).Printed("result").Single();
    }
}
