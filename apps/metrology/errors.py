class InputError(ValueError):
    """Input that cannot be used. Each message names the place and the cause.

    The command line prints the messages and exits with 2; forms, the API and jobs show them.
    """

    def __init__(self, *messages: str) -> None:
        super().__init__(*messages)
        self.messages = messages

    def __str__(self) -> str:
        return "\n".join(self.messages)
