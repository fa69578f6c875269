# Switches the guide's two levers. It cannot switch on one that the guide's parameters forbid.

bool cues
bool adjustments
