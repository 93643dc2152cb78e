using System.Security.Cryptography;
using MemberValidator.Models;
using MemberValidator.Storage;

namespace MemberValidator.OptIn;

/// <summary>The key of referral links. The first app to need it makes it; it is read once a scope.</summary>
[Scoped]
internal sealed class ReferralKey(EngineDatabase database)
{
    private const string Purpose = "referral-links";
    private byte[]? _key;

    public async ValueTask<byte[]> GetAsync(CancellationToken cancellationToken) =>
        _key ??= Convert.FromHexString(await FindAsync(cancellationToken) ?? await MakeAsync(cancellationToken));

    private Task<string?> FindAsync(CancellationToken cancellationToken) => database.Context.Query<SigningKey>()
        .Where(key => key.Purpose == Purpose).Select(key => key.Secret).FirstOrDefaultAsync(cancellationToken);

    private Task<string> MakeAsync(CancellationToken cancellationToken)
    {
        var db = database.Context;
        return db.InTransactionRetryingDuplicatesAsync(
            async () =>
            {
                if (await FindAsync(cancellationToken) is { } another)
                    return another;
                var made = db.Add(new SigningKey { Purpose = Purpose, Secret = RandomNumberGenerator.GetHexString(64) });
                await db.SaveChangesAsync(cancellationToken);
                made.State = EntityState.Detached;
                return made.Entity.Secret;
            },
            cancellationToken);
    }
}
