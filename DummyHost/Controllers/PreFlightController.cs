using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;

namespace DummyHost;

/// <summary>Answers the host's own form as someone types in it.</summary>
[Authorize(DummyHost.SignIn.AdministratorPolicy)]
public sealed class PreFlightController : Validatable
{
    [HttpPost("pre-flight/{clientId:long}")]
    public async Task<IActionResult> Check(long clientId, [FromBody] MemberParams? input)
    {
        var result = await PreFlightAsync(input?.Email, clientId);
        return Json(new { result.Ok, Messages = result.Errors.Select(error => error.Message), result.Suggestion });
    }
}
