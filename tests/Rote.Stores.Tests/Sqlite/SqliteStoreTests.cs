using static Rote.Stores.Tests.StoreExtensions;

namespace Rote.Stores.Tests;

public sealed class SqliteStoreTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string FilePath => _folder.File("store.db");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Entries_outlive_the_store_in_a_folder_that_it_creates()
    {
        var path = _folder.File("new folder/été; 'x'/store.db");
        using (var store = new SqliteStore(path))
        {
            await store.Put("key", "1", "x");
        }

        using var reopened = new SqliteStore(path);
        Assert.Equal("1", await reopened.Get("key"));
    }

    [Fact]
    public async Task The_file_stays_within_its_bound_by_dropping_the_oldest_entries()
    {
        const int Bound = 1 << 20;
        var text = new string('x', 3000);
        using (var store = new SqliteStore(FilePath) { MaxBytes = Bound })
        {
            for (var i = 0; i < 2000; i++)
            {
                await store.Put($"key{i}", text, "all", $"tag{i}");
                await store.Drop($"other{i}");
            }

            Assert.Null(await store.Get("key0"));
            Assert.Equal(text, await store.Get("key1900"));
            await Assert.ThrowsAsync<ArgumentException>(() => store.Put("huge", new string('x', Bound)));
            Assert.Equal(text, await store.Get("key1900"));
        }

        Assert.InRange(new FileInfo(FilePath).Length, Bound / 2, Bound);
    }

    [Fact]
    public async Task Expired_rows_and_dead_leases_are_deleted_with_no_further_call()
    {
        using var store = new SqliteStore(FilePath);
        IMemoStore api = store;
        api.Write(Entry("key", "1", api.GetStamp(default), ["x"], lifetime: TimeSpan.FromMilliseconds(1)), default);
        api.TryLease("abandoned", Guid.NewGuid(), TimeSpan.FromMilliseconds(1), default);

        await Eventually.True(() => Rows("entries") + Rows("tags") + Rows("leases") == 0);
    }

    [Fact]
    public async Task A_tag_on_thousands_of_entries_hides_them_at_once_and_frees_them_later()
    {
        using var store = new SqliteStore(FilePath);
        for (var i = 0; i < 2000; i++)
        {
            await store.Put($"key{i}", "old", "all");
        }

        await store.Drop("all");
        await store.Put("key1998", "new", "all");

        Assert.Null(await store.Get("key1999"));
        await Eventually.True(() => Rows("entries") == 1 && Rows("doomed") == 0);
        Assert.Equal("new", await store.Get("key1998"));
    }

    [Theory]
    [InlineData("text", "damaged or is not a SQLite file")]
    [InlineData("one byte", "not a Rote store")]
    [InlineData("foreign", "not a Rote store")]
    [InlineData("newer", "newer Rote")]
    [InlineData("scrambled", "damaged")]
    [InlineData("truncated", "damaged")]
    public async Task A_file_that_cannot_be_trusted_is_reported_and_left_as_it_is(string fault, string message)
    {
        await Spoil(fault);
        var before = File.ReadAllBytes(FilePath);

        using (var store = new SqliteStore(FilePath))
        {
            var error = await Assert.ThrowsAsync<InvalidDataException>(() => store.Get("key"));
            Assert.Contains(message, error.Message);
            Assert.Contains(FilePath, error.Message);
            await Assert.ThrowsAsync<InvalidDataException>(() => store.Put("key", "2"));
            Assert.Equal(before, File.ReadAllBytes(FilePath));

            File.Delete(FilePath);
            Assert.True(await store.Put("key", "3"));
        }
    }

    [Fact]
    public async Task A_path_that_cannot_be_opened_is_named_with_the_fix()
    {
        using var store = new SqliteStore(_folder.Path);

        var error = await Assert.ThrowsAsync<IOException>(() => store.Get("key"));

        Assert.Contains(_folder.Path, error.Message);
        Assert.Contains("the path of a file", error.Message);
    }

    [Theory]
    [InlineData(" ")]
    [InlineData(":memory:")]
    [InlineData("Data Source=cache.db")]
    [InlineData("cache/")]
    public void What_is_not_the_path_of_a_file_is_refused(string path) =>
        Assert.Contains("path of a file", Assert.Throws<ArgumentException>(() => new SqliteStore(path)).Message);

    [Fact]
    public void A_bound_given_in_megabytes_is_refused() =>
        Assert.Contains("counts bytes", Assert.Throws<ArgumentOutOfRangeException>(() => new SqliteStore(FilePath) { MaxBytes = 100 }).Message);

    [Fact]
    public async Task While_another_program_holds_the_lock_reads_go_on_and_an_async_write_holds_no_thread()
    {
        using var store = new SqliteStore(FilePath);
        await store.Put("key", "1");
        using var other = Sql.Open(FilePath);
        other.Run("BEGIN IMMEDIATE");

        var write = store.Put("key", "2");

        Assert.False(write.IsCompleted);
        Assert.Equal("1", await store.Get("key"));
        other.Run("COMMIT");
        Assert.True(await write);
    }

    [Fact]
    public async Task Stores_that_create_one_file_together_all_succeed()
    {
        var written = await Task.WhenAll(Enumerable.Range(0, 8).Select(i => Task.Run(async () =>
        {
            using var store = new SqliteStore(FilePath);
            return await store.Put($"key{i}", "1");
        })));

        Assert.All(written, Assert.True);
        Assert.Equal(8, Rows("entries"));
    }

    private long Rows(string table) => (long)Sql.Run(FilePath, $"SELECT count(*) FROM {table}");

    private async Task Spoil(string fault)
    {
        if (fault is "newer" or "scrambled" or "truncated")
        {
            using var store = new SqliteStore(FilePath);
            await store.Put("key", "1");
        }

        switch (fault)
        {
            case "text":
                File.WriteAllText(FilePath, "Somebody's notes, which are not a database at all.");
                break;
            case "one byte":
                File.WriteAllText(FilePath, "x");
                break;
            case "foreign":
                Sql.Run(FilePath, "CREATE TABLE customers (name TEXT)");
                break;
            case "newer":
                Sql.Run(FilePath, "PRAGMA user_version = 2");
                break;
            case "truncated":
                File.WriteAllBytes(FilePath, File.ReadAllBytes(FilePath)[..8192]);
                break;
            default:
                var bytes = File.ReadAllBytes(FilePath);
                bytes.AsSpan(8192).Fill(0xAB);
                File.WriteAllBytes(FilePath, bytes);
                break;
        }
    }
}
