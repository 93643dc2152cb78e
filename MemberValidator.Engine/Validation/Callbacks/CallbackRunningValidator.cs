namespace MemberValidator.Validation;

/// <summary>Runs the validation callbacks of a record that is validated on its own. A save names its database, and runs its own.</summary>
internal sealed class CallbackRunningValidator(IRecordValidator inner, CallbackRunner callbacks, IServiceProvider services)
    : ValidatorDecorator(inner)
{
    public override ValueTask<ValidationErrors> ValidateAsync(
        object record, ValidationRequest? request = null, CancellationToken cancellationToken = default) =>
        request?.Database is null && record is not null && callbacks.HasCallbacks(record.GetType())
            ? WithCallbacksAsync(record, request, cancellationToken)
            : Inner.ValidateAsync(record!, request, cancellationToken);

    private async ValueTask<ValidationErrors> WithCallbacksAsync(object record, ValidationRequest? request, CancellationToken token)
    {
        var kind = request?.Contexts.Contains("update") == true ? ChangeKind.Update : ChangeKind.Create;
        var change = new TrackedChange(record, null, kind, await services.GetRequiredService<ICurrentActor>().GetAsync(), token);
        await callbacks.RunAsync(Timing.Before, Lifecycle.Validation, change);
        if (!change.IsHalted) change.Errors = await Inner.ValidateAsync(record, request, token);
        await callbacks.RunAsync(Timing.After, Lifecycle.Validation, change);
        return change.Refusal(Inner)!;
    }
}
