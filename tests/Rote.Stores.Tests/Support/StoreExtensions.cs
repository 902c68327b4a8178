using System.Text;

namespace Rote.Stores.Tests;

/// <summary>Short forms of the store's members, with text for data.</summary>
internal static class StoreExtensions
{
    public static StoreEntry Entry(string key, string text, long stamp, string[] tags, Guid? owner = null, TimeSpan? lifetime = null) =>
        new() { Key = key, Data = Encoding.UTF8.GetBytes(text), Stamp = stamp, Tags = tags, LeaseOwner = owner, Lifetime = lifetime };

    public static async Task<bool> Put(this IMemoStore store, string key, string text, params string[] tags) =>
        await store.WriteAsync(Entry(key, text, await store.GetStampAsync(default), tags), default);

    public static async Task<string> Get(this IMemoStore store, string key, params string[] likelyTags) =>
        await store.ReadAsync(key, likelyTags, default) is { IsEmpty: false } data ? Encoding.UTF8.GetString(data.Span) : null;

    public static async Task<long> Drop(this IMemoStore store, params string[] tags) => await store.InvalidateAsync(tags, default);
}
