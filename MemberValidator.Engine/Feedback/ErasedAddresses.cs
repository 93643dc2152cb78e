using MemberValidator.Models;
using MemberValidator.Storage;

namespace MemberValidator.Feedback;

/// <summary>Reads and writes the hashes that stand in for erased addresses.</summary>
[Scoped]
internal sealed class ErasedAddresses(EngineDatabase database, SigningKeys keys, BatchInserter inserter)
{
    /// <summary>The hashes of those of the addresses that have been erased, for any client.</summary>
    public async Task<ILookup<string, ErasedAddress>> FindAsync(IEnumerable<string> emails, CancellationToken cancellationToken)
    {
        if (await keys.FindAsync(ErasedAddress.KeyPurpose, cancellationToken) is not { } key)
            return Array.Empty<ErasedAddress>().ToLookup(erased => erased.Hash);

        var (db, byHash) = (database.Context, KeyedHasher.ByHash(emails, key));
        var found = await db.Query<ErasedAddress>().AsNoTracking().WhereIn(db, erased => erased.Hash, byHash.Keys)
            .ToListAsync(cancellationToken);
        return found.ToLookup(erased => byHash[erased.Hash]);
    }

    /// <summary>
    /// Records that the address was erased, unless a stored hash already covers this client and complaint. Call it inside a transaction.
    /// </summary>
    public async Task AddAsync(string email, long? clientId, bool complained, CancellationToken cancellationToken)
    {
        using var hasher = new KeyedHasher(await keys.GetAsync(ErasedAddress.KeyPurpose, cancellationToken));
        var hash = hasher.HexOf(email);
        var isKnown = await database.Context.Query<ErasedAddress>().AnyAsync(
            erased => erased.Hash == hash && (erased.ClientId == null || erased.ClientId == clientId) && (erased.Complained || !complained),
            cancellationToken);
        var added = new ErasedAddress { Hash = hash, ClientId = clientId, Complained = complained };
        if (!isKnown)
            await inserter.InsertAsync([added], cancellationToken);
    }
}
