using System.Threading.Tasks;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;

[Authorize("Administrator")]
public class MembersController : Validatable
{
    [HttpPost]
    public async Task<IActionResult> Create(MemberParams input) => View(await CertifyAsync(input));
}
