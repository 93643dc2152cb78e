using MemberValidator.Members;
using MemberValidator.Verification;
using Microsoft.AspNetCore.Http;

namespace MemberValidator.Web;

[Scoped]
internal sealed class SpotCheckPages(PageRequest page, ISpotChecker spotChecker, VerdictService verdicts)
{
    public Task<IResult> FormAsync() => Task.FromResult(Show(null));

    // Answered in place: it adds nothing, and a redirect would put the address in logs and histories.
    public async Task<IResult> CheckAsync()
    {
        var result = await spotChecker.SpotCheckAsync(page.Form["email"], page.Aborted);
        page.Form.Refuse(result.Errors, result.Suggestion);
        return Show(result);
    }

    private IResult Show(SpotCheckResult? result) => page.View("SpotCheck", (result, verdicts.IsOff));
}
