using MemberValidator.Addresses;
using MemberValidator.Members;
using MemberValidator.Validation;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace MemberValidator.Web;

/// <summary>The pre-flight of an administrator's fields that belong to no client: the form of the address, and a typo hint.</summary>
internal static class AddressCheck
{
    public static void MapAddressCheck(this RouteGroupBuilder mount) => mount.Post("address-check", CheckAsync)
        .WithName(EngineRoutes.Name("AddressCheck")).ExcludeFromDescription().DisableCookieRedirect()
        .AddEndpointFilter(ApiProblem.AnswerAsync).AddEndpointFilter(new ApiGuard(administratorsOnly: true));

    private static async Task<IResult> CheckAsync(HttpRequest request, IRecordValidator validator)
    {
        var typed = (await request.ReadAsync<AddressBody>()).Email;
        var errors = validator.NewErrors(new MemberParams());
        var address = AddressParser.Parse(typed, allowUnicodeLocalPart: true);
        if (!address.IsValid && (request.Query["domains"] != "true" || AddressParser.ParseDomain(typed) is null))
            errors.AddAddressFault(nameof(MemberParams.Email), address.Fault);

        return ApiJson.Answer(PreFlightJson.Of(new PreFlightResult(address.Email, errors, TypoHints.SuggestFor(typed))));
    }
}
