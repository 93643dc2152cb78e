using MemberValidator.Members;

namespace MemberValidator.Engine.Tests.Members;

internal static class MemberScenarios
{
    public static async Task<Certification> CertifyAsync(
        this TestHost host, long clientId, string email, MemberChannel channel = MemberChannel.Admin)
    {
        await using var scope = host.Scope();
        return await scope.Get<ICertifier>().CertifyAsync(
            new MemberParams { ClientId = clientId, Email = email }, channel, permission: true);
    }

    /// <summary>"ok", or the codes of the refusal.</summary>
    public static async Task<string> OutcomeAsync(
        this TestHost host, long clientId, string email, MemberChannel channel = MemberChannel.Admin) =>
        (await host.CertifyAsync(clientId, email, channel)).Outcome();

    public static string Outcome(this Certification result) =>
        result.Succeeded ? "ok" : string.Join(" ", result.Errors.Select(error => error.Code));

    public static async Task<string> CodeOfRefusalAsync(this DbContext db) =>
        Assert.Single((await Assert.ThrowsAsync<RecordInvalidException>(() => db.SaveChangesAsync())).Errors).Code;

    /// <summary>Makes a change in a context of its own, and saves it.</summary>
    public static async Task SaveAsync(this TestHost host, Action<DbContext> change)
    {
        await using var scope = host.Scope();
        change(scope.Db);
        await scope.Db.SaveChangesAsync();
    }

    /// <summary>Such as "Active Pending", from the oldest member to the newest.</summary>
    public static async Task<string> StatusesAsync(this TestHost host) =>
        string.Join(' ', (await host.AllAsync<Member>()).OrderBy(member => member.Id).Select(member => member.Status));

    /// <summary>Stores a member as an old app might have, past every rule.</summary>
    public static async Task<Member> AddUncheckedAsync(
        this TestHost host, long clientId, string email, MemberStatus status = MemberStatus.Active)
    {
        await using var scope = host.Scope();
        var member = scope.Db.Add(new Member { ClientId = clientId, Email = email, Status = status }).Entity;
        await scope.Db.SaveChangesWithoutValidationAsync();
        return member;
    }
}
