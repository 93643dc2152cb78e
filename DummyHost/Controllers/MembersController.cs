using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;
using Microsoft.EntityFrameworkCore;

namespace DummyHost;

/// <summary>A form of the host's own, certified by the engine.</summary>
[Authorize(DummyHost.SignIn.AdministratorPolicy)]
[AutoValidateAntiforgeryToken]
[Route("members")]
public sealed class MembersController(AppDb db) : Validatable
{
    [HttpGet("new")]
    public async Task<IActionResult> New(long? added)
    {
        ViewData["Added"] = added is null ? null : await db.Set<Member>().FindAsync(added);
        var firstClient = await db.Set<Client>().OrderBy(client => client.Id).Select(client => client.Id).FirstOrDefaultAsync();
        return View(new MemberParams { ClientId = firstClient });
    }

    [HttpPost("new")]
    public async Task<IActionResult> Create(MemberParams input)
    {
        // A body that could not be read leaves no input to certify.
        if (!ModelState.IsValid)
            return BadRequest(ModelState);
        var result = await CertifyAsync(input);
        return result.Succeeded ? RedirectToAction(nameof(New), new { added = result.Member.Id }) : View(nameof(New), input);
    }
}
