using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;
using OverridesSample.Data;
using OverridesSample.Overrides;

namespace OverridesSample;

public sealed record NewReader(long ClientId, string? Email, string? Phone, string? Note);

public sealed record Reader(long Id, string Email, string? Phone);

[ApiController]
[Route("readers")]
[Authorize(StaffSignIn.Policy)]
public sealed class ReadersController(AppDb db) : Validatable
{
    private const int MostListed = 1000;

    [HttpPost]
    public async Task<ActionResult<Reader>> Create(NewReader input)
    {
        var member = new Member { ClientId = input.ClientId, Email = input.Email ?? "", Phone = input.Phone };
        if (!string.IsNullOrWhiteSpace(input.Note))
            member.AddNote(input.Note);

        // A pending member with this address is made active in place of ours, so the result says which one was stored.
        return await CertifyAsync(member) is { Succeeded: true, Member: Member stored }
            ? new Reader(stored.Id, stored.Email, stored.Phone)
            : ValidationProblem(statusCode: StatusCodes.Status422UnprocessableEntity, modelStateDictionary: ModelState);
    }

    [HttpGet("at-risk")]
    public Task<List<Reader>> AtRisk(long after, CancellationToken cancellationToken) => Member.AtRisk(db)
        .Where(member => member.Id > after).OrderBy(member => member.Id).Take(MostListed)
        .Select(member => new Reader(member.Id, member.Email, member.Phone))
        .ToListAsync(cancellationToken);

    [HttpGet("{id:long}/history")]
    public Task<List<AuditEntry>> History(long id, CancellationToken cancellationToken) => db.Set<AuditEntry>().AsNoTracking()
        .Where(entry => entry.Model == nameof(Member) && entry.RecordId == id).OrderByDescending(entry => entry.Id).Take(MostListed)
        .ToListAsync(cancellationToken);
}
