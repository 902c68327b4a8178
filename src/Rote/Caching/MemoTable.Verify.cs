using Rote.Caching;
using Rote.Diagnostics;
using Rote.Results;

namespace Rote.CompilerServices;

// Verify mode: runs the body again on a hit, in a flight that is neither attached nor counted.
public sealed partial class MemoTable<TKey, TValue>
{
    private bool TryBeginVerification(TKey key, CacheRules rules, bool isAsync, out Turn<TKey, TValue> check, CancellationToken token)
    {
        check = default;
        Flight? caller = Flight.Innermost;
        if (rules.VerifyRate == 0 || caller is { IsVerifying: true } || token.IsCancellationRequested || Random.Shared.NextDouble() >= rules.VerifyRate)
        {
            return false;
        }

        int hash = key.Hash;
        using (Enter())
        {
            Lead(CreateFlight(key, hash, rules, caller, Purpose.Verification), isAsync, ref check, token);
        }

        return true;
    }

    private void Verify(TKey key, in Outcome<TValue> stored, Flight verification, in Outcome<TValue> fresh)
    {
        fresh.Error?.Throw();
        if (!ResultRules.HaveSameContents(stored.Value, fresh.Value))
        {
            string storedBy = stored.Details?.StoredBy ?? Print(key);
            throw Verification.Mismatch(Function, storedBy, stored.Value, verification.Notes.StoredBy ?? Print(key), fresh.Value);
        }
    }
}
