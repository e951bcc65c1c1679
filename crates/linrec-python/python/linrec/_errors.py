"""The exception that `find` raises when there is no recurrence."""


class NoRecurrenceError(Exception):
    """The exact finding that the terms are too few for their complexity.

    `fails_at` is the index at which a shorter recurrence stops holding: often a typing error.
    """

    status = "none"

    def __init__(
        self,
        message: str,
        modulus: int | None,
        complexity: int,
        terms_checked: int,
        terms_needed: int,
        fails_at: int | None,
    ) -> None:
        # Pickling rebuilds an exception from these arguments.
        super().__init__(message, modulus, complexity, terms_checked, terms_needed, fails_at)
        self.message = message
        self.modulus = modulus
        self.complexity = complexity
        self.terms_checked = terms_checked
        self.terms_needed = terms_needed
        self.fails_at = fails_at

    def __str__(self) -> str:
        return self.message
