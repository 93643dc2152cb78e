using Microsoft.AspNetCore.Mvc;

namespace DummyHost;

public sealed class HomeController : Controller
{
    [HttpGet("/")]
    public IActionResult Index(string? returnUrl) => View(model: returnUrl);
}
